import { mixBits } from '../core/random.js';
import type { Connectivity } from '../mesh/surface.js';
import { forEachLeftHalfedge } from './cocycles.js';

/**
 * A cocycle modulo 2³² that mixes the crossings with all the given loops. Walks with the same ends that differ by a
 * class which crosses one of the loops have different sums, bar a chance in 2³²: one number tells classes apart at any
 * genus. Signatures only steer searches. What is reported is computed afresh, in exact integers, from the loops found.
 */
export class ClassSignatures {
  readonly ofHalfedge: Int32Array;
  private readonly mesh: Connectivity;
  private readonly written: number[] = [];
  private loopCount = 0;

  constructor(mesh: Connectivity) {
    this.mesh = mesh;
    this.ofHalfedge = new Int32Array(mesh.twins.length);
  }

  /** The first loop weighs 1, so with one loop the sum is the intersection number. */
  add(loop: Int32Array): void {
    const weight = mixBits(this.loopCount++) | 1;
    forEachLeftHalfedge(this.mesh, loop, (h) => {
      this.ofHalfedge[h] += weight;
      this.ofHalfedge[this.mesh.twins[h]] -= weight;
      this.written.push(h, this.mesh.twins[h]);
    });
  }

  reset(loops: Int32Array[]): void {
    for (const h of this.written) this.ofHalfedge[h] = 0;
    this.written.length = this.loopCount = 0;
    for (const loop of loops) this.add(loop);
  }

  along(walk: Int32Array): number {
    let sum = 0;
    for (let i = 0; i < walk.length; i++) sum = (sum + this.ofHalfedge[walk[i]]) | 0;
    return sum;
  }
}
