import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { cross, pointAt } from '../../linalg/three-dimensions.js';
import { gatherRows } from '../../mesh/gather.js';
import { faceOf, next, previous } from '../../mesh/surface.js';
import { ProgressiveCursor } from '../../topology/progressive-cursor.js';
import { ancestorsAt, type ProgressiveMesh } from '../../topology/progressive-mesh.js';
import { setShape, SHAPE_SIZE, volume, type Source, type SphereMesh } from './energy.js';
import { Star } from './relax.js';
import { placeOnSphere } from './tangents.js';

const STAGE = 'Mapping to the sphere';
/** A fall in energy, for each unit of area, after which a vertex and its neighbours are relaxed again. */
const LARGE_FALL = 0.002;
const PASSES = 5;
const HALVINGS = 60;

/** The present level as a mesh of its own. */
export interface SphereLevel extends SphereMesh {
  originalVertices: Int32Array;
  /** Each vertex bears the masses of those that are yet to split from it. */
  masses: Float64Array;
}

/** A map to the sphere that starts as a tetrahedron and stays one-to-one while the mesh's vertices come back. */
export class GrowingMap {
  /** In the numbering of the whole mesh. */
  readonly mesh: SphereMesh;
  private readonly cursor: ProgressiveCursor;
  private readonly source: Source;
  private readonly star: Star;
  private readonly isPresent: Uint8Array;
  private readonly context: Context;

  constructor(progressive: ProgressiveMesh, source: Source, context: Context) {
    this.cursor = new ProgressiveCursor(progressive);
    const { triangles, twins, vertexCount } = this.cursor.mesh;
    const shapes = new Float64Array((SHAPE_SIZE * triangles.length) / 3);
    this.mesh = { triangles, shapes, positions: new Float64Array(3 * vertexCount) };
    this.source = source;
    this.star = new Star(this.mesh, twins);
    this.isPresent = new Uint8Array(vertexCount);
    this.context = context;
    this.placeTetrahedron();
  }

  get vertexCount(): number {
    return this.cursor.present;
  }

  get done(): boolean {
    return this.cursor.done;
  }

  growTo(vertexCount: number): void {
    while (this.vertexCount < vertexCount && !this.done) {
      if (this.vertexCount % 16384 === 0) this.report();
      this.insert(this.cursor.split());
    }
  }

  /**
   * Moves each vertex towards its best place among its neighbours, and then again wherever that helped much.
   * Returns the fall in energy.
   */
  sweep(): number {
    const { isPresent, star } = this;
    const { outgoing, triangles, twins } = this.cursor.mesh;
    const isDue = isPresent.slice();
    const much = LARGE_FALL / this.vertexCount;
    let total = 0;
    for (let pass = 0; pass < PASSES; pass++) {
      for (let v = 0; v < isDue.length; v++) {
        if (v % 65536 === 0) this.report();
        if (!isDue[v]) continue;
        star.gather(outgoing[v]);
        const fall = star.relax();
        total += fall;
        isDue[v] = Number(fall > much);
        if (!isDue[v]) continue;
        let h = outgoing[v];
        do {
          isDue[triangles[next(h)]] = 1;
          h = twins[previous(h)];
        } while (h !== outgoing[v]);
      }
    }
    return total;
  }

  report(): void {
    this.context.progress(STAGE, Math.sqrt(this.vertexCount / this.isPresent.length));
  }

  /** A copy, whose positions `adopt` takes back and `refresh` renews. */
  level(masses: Float64Array): SphereLevel {
    const { triangles, originalVertices, originalFaces } = this.cursor.level();
    const ancestors = ancestorsAt(this.cursor.progressive, this.vertexCount);
    const borne = new Float64Array(ancestors.length);
    for (let v = 0; v < masses.length; v++) borne[ancestors[v]] += masses[v];
    return {
      triangles,
      originalVertices,
      shapes: gatherRows(this.mesh.shapes, originalFaces, SHAPE_SIZE),
      positions: gatherRows(this.mesh.positions, originalVertices, 3),
      masses: gatherRows(borne, originalVertices, 1),
    };
  }

  adopt({ originalVertices, positions }: SphereLevel): void {
    for (let at = 0; at < positions.length; at++) {
      this.mesh.positions[3 * originalVertices[(at / 3) | 0] + (at % 3)] = positions[at];
    }
  }

  refresh({ originalVertices, positions }: SphereLevel): void {
    positions.set(gatherRows(this.mesh.positions, originalVertices, 3));
  }

  /** Every triangulated sphere but the tetrahedron has an edge that can collapse, so that is the base mesh. */
  private placeTetrahedron(): void {
    const { positions, triangles } = this.mesh;
    const { originalVertices, originalFaces } = this.cursor.level();
    if (originalVertices.length !== 4) throw new Error('a sphere did not simplify to a tetrahedron');
    originalVertices.forEach((v, i) => {
      const [x, y] = [i & 1 ? -1 : 1, i & 2 ? -1 : 1];
      placeOnSphere(positions, v, x, y, x * y);
      this.isPresent[v] = 1;
    });
    if (volume(positions, ...pointAt(triangles, originalFaces[0])) < 0) {
      for (const v of originalVertices) positions[3 * v] *= -1;
    }
    for (const face of originalFaces) setShape(this.mesh, face, this.source);
  }

  private insert(vertex: number): void {
    const { twins, outgoing } = this.cursor.mesh;
    this.isPresent[vertex] = 1;
    let h = outgoing[vertex];
    do {
      setShape(this.mesh, faceOf(h), this.source);
      h = twins[previous(h)];
    } while (h !== outgoing[vertex]);
    this.star.gather(h);
    if (this.star.moveToMean() === Infinity) this.placeBesideParent(vertex);
  }

  /**
   * At its parent's place the new vertex folds nothing, and its two new triangles have no area. A short enough move
   * that opens both of them is thus always possible.
   */
  private placeBesideParent(vertex: number): void {
    const { positions, triangles } = this.mesh;
    const { twins } = this.cursor.mesh;
    const toParent = this.cursor.progressive.steps[vertex];
    const parent = pointAt(positions, triangles[next(toParent)]);
    const [left, right] = [toParent, twins[toParent]].map((h) => {
      const apex = pointAt(positions, triangles[previous(h)]);
      return cross(parent, [apex[0] - parent[0], apex[1] - parent[1], apex[2] - parent[2]]);
    });
    const [leftLength, rightLength] = [Math.hypot(...left), Math.hypot(...right)];
    const opening = left.map((value, k) => value / leftLength - right[k] / rightLength);
    const energyAt = (distance: number): number => {
      const [x, y, z] = parent;
      return this.star.moveTo(x + distance * opening[0], y + distance * opening[1], z + distance * opening[2]);
    };

    let distance = Math.max(leftLength, rightLength) / Math.hypot(...opening);
    let energy = energyAt(distance);
    for (let halving = 0; halving < HALVINGS; halving++, distance /= 2) {
      const nearer = energyAt(distance / 2);
      if (energy < nearer) break;
      energy = nearer;
    }
    if (energyAt(distance) === Infinity) {
      throw new HoloformError(
        'numerical',
        'Part of the surface shrinks to nothing on the sphere. Remesh its thinnest triangles, or use the atlas layout.',
      );
    }
    for (let round = 0; round < 3; round++) {
      for (const h of [toParent, twins[toParent]]) {
        this.star.gather(h);
        this.star.relax();
      }
    }
  }
}
