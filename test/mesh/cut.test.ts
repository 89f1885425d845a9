import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cutOpen } from '../../workers/mesh/cut.js';
import { next, outgoingHalfedges, previous, topologyOf } from '../../workers/mesh/surface.js';
import { hill, surfaceOf, torus } from '../support/shapes.js';

it('cuts a torus along a meridian into a tube', () => {
  const surface = surfaceOf(torus(8, 6));
  const seams = Uint8Array.from(surface.triangles, (v, h) => Number(v < 5 && surface.triangles[next(h)] === v + 1));
  seams[surface.triangles.findIndex((v, h) => v === 5 && surface.triangles[next(h)] === 0)] = 1;
  const cut = cutOpen(surface, seams);
  expect(topologyOf(cut)).toEqual({ genus: 0, boundaries: 2 });
  expect([...cut.originalVertices.subarray(48)].sort()).toEqual([0, 1, 2, 3, 4, 5]);
});

it('leaves one fan at each vertex, over the same corners, whatever is cut', () => {
  const surface = surfaceOf(hill(4));
  const marks = fc.uniqueArray(fc.nat(surface.twins.length - 1), { maxLength: 60 });
  const property = fc.property(marks, (marked) => {
    const cut = cutOpen(
      surface,
      Uint8Array.from(surface.twins, (_, h) => Number(marked.includes(h))),
    );
    expect(cut.triangles.map((v) => cut.originalVertices[v])).toEqual(surface.triangles);
    expect(cut.twins).toEqual(
      surface.twins.map((twin, h) => (marked.includes(h) || marked.includes(twin) ? -1 : twin)),
    );
    const owners = new Int32Array(cut.triangles.length).fill(-1);
    outgoingHalfedges(cut).forEach((first, v) => {
      for (let h = first; h >= 0 && owners[h] < 0; h = cut.twins[previous(h)]) owners[h] = v;
    });
    expect(owners).toEqual(cut.triangles);
  });
  fc.assert(property, { seed: 1 });
});
