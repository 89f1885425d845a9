import { newIntegers } from '../core/reserve.js';
import { RowBuilder, type IntegerRows } from '../linalg/integer-rows.js';

/** The route that goes nowhere. */
export const STAY = 0;

/**
 * For each halfedge of an intrinsic triangulation, a walk on the given mesh that it can be slid onto. A closed form has
 * the same integral along both, so cocycles can be carried through all flips and splits after the fact.
 *
 * Route h + 1 is the given halfedge h, each higher number is two earlier routes in a row, and -r is r backwards.
 */
export class Routes {
  ofHalfedge: Int32Array;
  private readonly givenCount: number;
  private readonly parts: number[] = [];

  constructor(givenCount: number) {
    this.givenCount = givenCount;
    this.ofHalfedge = newIntegers(givenCount);
    for (let h = 0; h < givenCount; h++) this.ofHalfedge[h] = h + 1;
  }

  join(first: number, second: number): number {
    if (first === STAY || second === STAY) return first + second;
    return this.givenCount + this.parts.push(first, second) / 2;
  }

  /** From closed forms with a row for each given halfedge, the same forms with a row for each present halfedge. */
  carry(cocycles: IntegerRows, halfedgeCount: number): IntegerRows {
    const { givenCount, parts, ofHalfedge } = this;
    const joined = new RowBuilder(parts.length / 2, cocycles.width);
    const addRoute = (builder: RowBuilder, route: number): void => {
      const row = Math.abs(route) - 1;
      if (row >= givenCount) builder.addRow(joined.rows, row - givenCount, Math.sign(route));
      else if (route !== STAY) builder.addRow(cocycles, row, Math.sign(route));
    };
    for (let i = 0; i < parts.length; i += 2) {
      addRoute(joined, parts[i]);
      addRoute(joined, parts[i + 1]);
      joined.endRow();
    }
    const carried = new RowBuilder(halfedgeCount, cocycles.width);
    for (let h = 0; h < halfedgeCount; h++) {
      addRoute(carried, ofHalfedge[h]);
      carried.endRow();
    }
    return carried.finish();
  }
}
