import { next, previous } from '../mesh/surface.js';
import type { CollapsibleMesh } from './collapsible-mesh.js';

/** The neighbours of one vertex at a time, counter-clockwise, and what collapsing it into each of them would do. */
export class VertexRing {
  size = 0;
  steps = new Int32Array(0);
  neighbours = new Int32Array(0);
  /** The squared length of each edge. Without positions, the neighbour's valence stands in for it. */
  costs = new Float64Array(0);
  /** On a boundary the first and the last neighbour share no face. */
  open = false;
  positions: Float64Array | undefined = undefined;
  private centre = 0;
  /** x, y, z of each neighbour less the centre's, then zeros for the centre itself. */
  private offsets = new Float64Array(0);
  private readonly normal = new Float64Array(3);
  private readonly marks: Int32Array;
  private mark = 0;
  private readonly mesh: CollapsibleMesh;
  private readonly valences: Int32Array;

  /** `valences` counts the faces at each vertex. */
  constructor(mesh: CollapsibleMesh, valences: Int32Array) {
    this.mesh = mesh;
    this.valences = valences;
    this.marks = new Int32Array(mesh.vertexCount);
  }

  gather(centre: number): void {
    const { triangles, twins, outgoing } = this.mesh;
    if (this.valences[centre] + 2 > this.steps.length) this.reserve(16 * this.valences[centre]);
    this.centre = centre;
    this.size = 0;
    let h = outgoing[centre];
    do {
      this.add(h, triangles[next(h)]);
      const incoming = previous(h);
      h = twins[incoming];
      if (h < 0) this.add(~incoming, triangles[incoming]);
    } while (h >= 0 && h !== outgoing[centre]);
    this.open = h < 0;
    // A boundary vertex may only slide along the boundary.
    if (this.open) for (let i = 1; i < this.size - 1; i++) this.costs[i] = Infinity;
  }

  cheapest(): number {
    let best = 0;
    for (let i = 1; i < this.size; i++) if (this.costs[i] < this.costs[best]) best = i;
    return best;
  }

  /** The neighbour one place on (1) or back (-1), which is the apex of a face on edge i; -1 past a boundary. */
  apex(i: number, side: number): number {
    const place = i + side;
    if (place >= 0 && place < this.size) return this.neighbours[place];
    return this.open ? -1 : this.neighbours[place < 0 ? this.size - 1 : 0];
  }

  /** The link condition: one edge joins the two, they share no neighbour but the apexes, and a surface is left. */
  keepsTopology(i: number): boolean {
    const { centre, neighbours, marks, valences } = this;
    const { triangles, twins, outgoing, onBoundary } = this.mesh;
    const target = neighbours[i];
    const fewestFaces = this.open ? 3 : onBoundary[target] ? 0 : 7;
    if (valences[centre] + valences[target] < fewestFaces) return false;
    const mark = ++this.mark;
    const left = this.apex(i, 1);
    const right = this.apex(i, -1);
    for (let k = 0; k < this.size; k++) {
      const neighbour = neighbours[k];
      if (neighbour === centre || (neighbour === target && k !== i)) return false;
      if (neighbour !== target && neighbour !== left && neighbour !== right) marks[neighbour] = mark;
    }
    let h = outgoing[target];
    do {
      if (marks[triangles[next(h)]] === mark) return false;
      const incoming = previous(h);
      h = twins[incoming];
      if (h < 0) return marks[triangles[incoming]] !== mark;
    } while (h !== outgoing[target]);
    return true;
  }

  /** Whether the triangles that the collapse leaves are at least this round, or nearly as round as they were. */
  keepsShape(i: number, roundness: number): boolean {
    if (!this.positions || roundness === -Infinity) return true;
    if (this.open && this.straightness() < 2 * roundness) return false;
    this.findNormal();
    const after = this.worstRoundness(i);
    if (after >= roundness) return true;
    this.offsets[3 * this.size] = this.offsets[3 * this.size + 1] = this.offsets[3 * this.size + 2] = 0;
    return after > 0 && after >= 0.8 * this.worstRoundness(this.size);
  }

  private reserve(capacity: number): void {
    this.steps = new Int32Array(capacity);
    this.neighbours = new Int32Array(capacity);
    this.costs = new Float64Array(capacity);
    this.offsets = new Float64Array(3 * capacity);
  }

  private add(step: number, neighbour: number): void {
    const { positions, offsets, centre } = this;
    const i = this.size++;
    this.steps[i] = step;
    this.neighbours[i] = neighbour;
    if (!positions) {
      this.costs[i] = this.valences[neighbour];
      return;
    }
    const x = (offsets[3 * i] = positions[3 * neighbour] - positions[3 * centre]);
    const y = (offsets[3 * i + 1] = positions[3 * neighbour + 1] - positions[3 * centre + 1]);
    const z = (offsets[3 * i + 2] = positions[3 * neighbour + 2] - positions[3 * centre + 2]);
    this.costs[i] = x * x + y * y + z * z;
  }

  /** 1 where the boundary runs straight through the centre, 1/2 at a right angle. */
  private straightness(): number {
    const { offsets: p } = this;
    const dot = (a: number, b: number): number => p[a] * p[b] + p[a + 1] * p[b + 1] + p[a + 2] * p[b + 2];
    const last = 3 * this.size - 3;
    return (1 - dot(0, last) / Math.sqrt(dot(0, 0) * dot(last, last))) / 2;
  }

  private findNormal(): void {
    const { offsets: p, size, normal } = this;
    let x = 0;
    let y = 0;
    let z = 0;
    for (let k = this.open ? 1 : 0; k < size; k++) {
      const a = 3 * (k === 0 ? size - 1 : k - 1);
      const b = 3 * k;
      x += p[a + 1] * p[b + 2] - p[a + 2] * p[b + 1];
      y += p[a + 2] * p[b] - p[a] * p[b + 2];
      z += p[a] * p[b + 1] - p[a + 1] * p[b];
    }
    const scale = 1 / (Math.sqrt(x * x + y * y + z * z) || 1);
    normal[0] = x * scale;
    normal[1] = y * scale;
    normal[2] = z * scale;
  }

  /** Of the fan from one point to the ring, seen along the normal: 1 if all are equilateral, below 0 if one folds. */
  private worstRoundness(hub: number): number {
    const { offsets: p, size, normal } = this;
    let worst = 1;
    for (let k = this.open ? 1 : 0; k < size; k++) {
      const j = k === 0 ? size - 1 : k - 1;
      if (j === hub || k === hub) continue;
      const ax = p[3 * j] - p[3 * hub];
      const ay = p[3 * j + 1] - p[3 * hub + 1];
      const az = p[3 * j + 2] - p[3 * hub + 2];
      const bx = p[3 * k] - p[3 * hub];
      const by = p[3 * k + 1] - p[3 * hub + 1];
      const bz = p[3 * k + 2] - p[3 * hub + 2];
      const area = (ay * bz - az * by) * normal[0] + (az * bx - ax * bz) * normal[1] + (ax * by - ay * bx) * normal[2];
      const squares = ax * (ax - bx) + ay * (ay - by) + az * (az - bz) + bx * bx + by * by + bz * bz;
      const roundness = (Math.sqrt(3) * area) / squares;
      if (roundness < worst) worst = roundness;
    }
    return worst;
  }
}
