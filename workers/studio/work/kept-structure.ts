import type { ReducedStructure } from '../../analysis/reduce.js';
import type { Context } from '../../core/context.js';
import { structureIfAny, structureOf } from '../../jobs/stages/structures.js';
import type { Piece } from '../../mesh/piece.js';
import type { Subject } from './loading.js';

/** The largest piece's structure travels with each job that may need it, and back from the one that computes it. */
export interface WithStructure {
  structure?: ReducedStructure;
}

export type SubjectInput = WithStructure & { subject: Subject };

export class KeptStructure {
  structure: ReducedStructure | undefined;
  private readonly pieces: Piece[];
  private readonly context: Context;

  constructor({ subject, structure }: SubjectInput, context: Context) {
    this.structure = structure;
    this.pieces = subject.mesh.pieces;
    this.context = context;
  }

  readonly of = (piece: number): ReducedStructure => {
    if (piece > 0) return structureOf(this.pieces[piece], {}, this.context);
    return (this.structure ??= structureOf(this.pieces[0], {}, this.context));
  };

  /** Undefined for a sphere, a disk, and a piece past the limits. */
  ifAny(piece: number): ReducedStructure | undefined {
    if (piece > 0) return structureIfAny(this.pieces[piece], {}, this.context);
    return (this.structure ??= structureIfAny(this.pieces[0], {}, this.context));
  }
}
