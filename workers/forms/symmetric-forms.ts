import { DisjointSets } from '../core/disjoint-sets.js';
import { transposed } from '../linalg/integer-rows.js';
import { mirrorHalfedge } from '../mesh/double-cover.js';
import { faceOf, next, previous, type Connectivity } from '../mesh/surface.js';
import { cocyclesFromCrossings, integrateCocycles, type Cocycles } from '../topology/cocycles.js';
import { inCanonicalBasis, type Homology } from '../topology/homology.js';

/**
 * A form on a surface with boundary, copied to the mirror sheet, is a symmetric form on the double, and so is the
 * harmonic form of its class. Returns the periods of a basis of these, along the double's canonical basis.
 */
export function symmetricForms(open: Connectivity, homologyOfDouble: Homology): number[][] {
  const count = open.triangles.length;
  const cocycles = cohomologyBasis(open);
  const periods = homologyOfDouble.loops.map((loop) => {
    const folded = loop.map((h) => (h < count ? h : ~mirrorHalfedge(count, h)));
    return integrateCocycles(cocycles, folded);
  });
  return transposed(inCanonicalBasis(homologyOfDouble, periods));
}

/**
 * The faces drain to the boundary along a forest. Each edge that is neither in that forest nor needed to span the
 * vertices lies on one curve from boundary to boundary, and the crossings of those curves are a basis.
 */
function cohomologyBasis(mesh: Connectivity): Cocycles {
  const { triangles, twins } = mesh;
  const exits = exitsToBoundary(mesh);
  const drain = (start: number): number[] => {
    const crossed: number[] = [];
    for (let h = start; h >= 0; h = twins[exits[faceOf(h)]]) crossed.push(exits[faceOf(h)]);
    return crossed;
  };
  const spanned = new DisjointSets(mesh.vertexCount);
  const curves: number[][] = [];
  for (let h = 0; h < twins.length; h++) {
    const twin = twins[h];
    if (twin > h || exits[faceOf(h)] === h || (twin >= 0 && exits[faceOf(twin)] === twin)) continue;
    if (!spanned.union(triangles[h], triangles[next(h)]))
      curves.push([...drain(h).map((exit) => ~exit), h, ...drain(twin)]);
  }
  return cocyclesFromCrossings(mesh, curves);
}

/** For each face, the halfedge by which to leave it on a shortest way out. */
function exitsToBoundary({ twins }: Connectivity): Int32Array {
  const exits = new Int32Array(twins.length / 3).fill(-1);
  const queue = new Int32Array(exits.length);
  let size = 0;
  const reach = (h: number): void => {
    if (h >= 0 && exits[faceOf(h)] < 0) exits[faceOf(h)] = queue[size++] = h;
  };
  for (let h = 0; h < twins.length; h++) if (twins[h] < 0) reach(h);
  for (let i = 0; i < size; i++) {
    reach(twins[next(queue[i])]);
    reach(twins[previous(queue[i])]);
  }
  return exits;
}
