import type { Correspondence } from '../../analysis/match/match-meshes.js';
import { vertexDistance } from '../../mesh/metric.js';
import type { CarriedView, MapView } from '../../protocol/views.js';
import type { Subject } from './loading.js';

/** Two corners whose UVs are this many times farther apart than their places explain lie on two sides of a seam. */
const SEAM_JUMP = 3;

interface Carrying {
  a: Subject;
  b: Subject;
  /** B's vertices on A. */
  inverse: Correspondence;
  cornerUvs: Float64Array;
  facts: MapView['facts'];
}

/** The UV map of one of A's triangles, carried on past its edges. */
class Chart {
  /** UV length for a unit of length on the surface. */
  scale = 0;
  private readonly sides = new Float64Array(6);
  private readonly carrying: Carrying;
  private vertex = 0;
  private pp = 0;
  private pq = 0;
  private qq = 0;

  constructor(carrying: Carrying) {
    this.carrying = carrying;
  }

  /** Takes the triangle on which this vertex of B lands. */
  setAt(vertex: number): void {
    const { sides, carrying } = this;
    const { positions, corners } = carrying.a.file;
    const hit = carrying.inverse.corners;
    this.vertex = vertex;
    this.pp = this.pq = this.qq = 0;
    for (let k = 0; k < 3; k++) {
      const first = positions[3 * corners[hit[3 * vertex]] + k];
      const p = (sides[k] = positions[3 * corners[hit[3 * vertex + 1]] + k] - first);
      const q = (sides[3 + k] = positions[3 * corners[hit[3 * vertex + 2]] + k] - first);
      this.pp += p * p;
      this.pq += p * q;
      this.qq += q * q;
    }
    const squares = this.uvSide(1, 0) ** 2 + this.uvSide(1, 1) ** 2 + this.uvSide(2, 0) ** 2 + this.uvSide(2, 1) ** 2;
    this.scale = Math.sqrt(squares / (this.pp + this.qq));
  }

  /** How far u, or v, changes from the chart's own vertex to another, projected into the triangle's plane. */
  step(other: number, axis: number): number {
    const { positions } = this.carrying.inverse;
    let alongP = 0;
    let alongQ = 0;
    for (let k = 0; k < 3; k++) {
      const offset = positions[3 * other + k] - positions[3 * this.vertex + k];
      alongP += offset * this.sides[k];
      alongQ += offset * this.sides[3 + k];
    }
    const { pp, pq, qq } = this;
    return (
      ((qq * alongP - pq * alongQ) * this.uvSide(1, axis) + (pp * alongQ - pq * alongP) * this.uvSide(2, axis)) /
        (pp * qq - pq * pq) || 0
    );
  }

  private uvSide(to: number, axis: number): number {
    const { cornerUvs, inverse } = this.carrying;
    return (
      cornerUvs[2 * inverse.corners[3 * this.vertex + to] + axis] -
      cornerUvs[2 * inverse.corners[3 * this.vertex] + axis]
    );
  }
}

/** A's texture on B. A triangle of B that straddles one of A's seams stays on its first corner's side, and so does not smear. */
export function carryTexture(carrying: Carrying): CarriedView {
  const { a, b, inverse, cornerUvs } = carrying;
  const landed = new Float64Array((2 * inverse.corners.length) / 3);
  inverse.corners.forEach((corner, i) => {
    for (let k = 0; k < 2; k++) landed[2 * Math.floor(i / 3) + k] += inverse.weights[i] * cornerUvs[2 * corner + k];
  });
  const shownAt = new Int32Array(a.file.corners.length);
  a.display.sourceCorners.forEach((corner, shown) => (shownAt[corner] = shown));

  const vertices = b.display.sourceCorners.map((corner) => b.file.corners[corner]);
  const [uvs, facts] = [new Float32Array(2 * vertices.length), new Uint8Array(4 * vertices.length)];
  const chart = new Chart(carrying);
  for (let corner = 0; corner < vertices.length; corner++) {
    const first = vertices[corner - (corner % 3)];
    const own = vertices[corner];
    if (corner % 3 === 0) chart.setAt(first);
    const jump = Math.hypot(landed[2 * own] - landed[2 * first], landed[2 * own + 1] - landed[2 * first + 1]);
    const across = jump > SEAM_JUMP * chart.scale * vertexDistance(inverse.positions, own, first);
    for (let k = 0; k < 2; k++)
      uvs[2 * corner + k] = across ? landed[2 * first + k] + chart.step(own, k) : landed[2 * own + k];
    for (let k = 0; k < 3; k++) facts[4 * corner + k] = carrying.facts[4 * shownAt[inverse.corners[3 * first]] + k];
  }
  return { uvs, facts };
}
