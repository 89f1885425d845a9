import type { Repair } from '../piece.js';

/** Each kind of repair in the order of reporting, with its description for one and for many. */
const DESCRIPTIONS = {
  'welded-vertices': ['vertex', 'vertices', 'welded to close seams and cracks'],
  'unused-vertices': ['vertex', 'vertices', 'on no face, left out of the analysis'],
  'degenerate-faces': ['face', 'faces', 'without area, left out of the analysis'],
  'duplicate-faces': ['face', 'faces', 'lying exactly on another, left out of the analysis'],
  'non-manifold-edges': ['edge', 'edges', 'with more than two faces, split'],
  'non-manifold-vertices': ['vertex', 'vertices', 'at which the surface was pinched, split'],
  'reversed-faces': ['face', 'faces', 'turned over to agree with the rest'],
  'non-orientable-edges': ['edge', 'edges', 'cut to give a one-sided surface two sides'],
  'needle-triangles': ['triangle', 'triangles', 'too thin to compute with, widened by a hair'],
};

type RepairKind = keyof typeof DESCRIPTIONS;

function isRepairKind(kind: string): kind is RepairKind {
  return Object.hasOwn(DESCRIPTIONS, kind);
}

/** Such as "403 vertices welded to close seams and cracks". */
export function describeRepair({ kind, count }: Repair): string {
  const number = count.toLocaleString('en-US');
  if (!isRepairKind(kind)) return `${number} ${kind}`;
  const [one, many, what] = DESCRIPTIONS[kind];
  return `${number} ${count === 1 ? one : many} ${what}`;
}

/** Counts repairs by kind, and marks the file's vertices at which they were made. */
export class RepairLog {
  private readonly entries = new Map<string, { count: number; marks: Uint8Array }>();
  private readonly vertexCount: number;

  constructor(vertexCount: number) {
    this.vertexCount = vertexCount;
  }

  add(kind: RepairKind, vertices: ArrayLike<number>, count = 1): void {
    if (count === 0) return;
    const entry = this.entries.get(kind) ?? { count: 0, marks: new Uint8Array(this.vertexCount) };
    this.entries.set(kind, entry);
    entry.count += count;
    for (let i = 0; i < vertices.length; i++) entry.marks[vertices[i]] = 1;
  }

  /** The marks of one kind, if any such repair was made. */
  marksOf(kind: RepairKind): Uint8Array | undefined {
    return this.entries.get(kind)?.marks;
  }

  list(): (Repair & { marks: Uint8Array })[] {
    return Object.keys(DESCRIPTIONS).flatMap((kind) => {
      const entry = this.entries.get(kind);
      return entry ? [{ kind, ...entry }] : [];
    });
  }
}
