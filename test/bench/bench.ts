import { join } from 'node:path';
import { BARE_NODE, buildCholmod, buildSolver, holoform, xatlas } from './programs.js';
import { measure, succeeded, type Effort, type Program } from './measure.js';
import { loopSubdivision, manyPieces, titleOf, triangleCount, writeLaplacian, writeMesh, type Mesh } from './meshes.js';
import { growthTable, timingTable, type Row } from './tables.js';

/** What can be timed on a mesh. */
export const WORKS = ['solver', 'serial', 'analyze', 'global', 'atlas', 'xatlas', 'sphere'] as const;
export type Work = (typeof WORKS)[number];

type Contender = Program & { target?: number };

/** Each public method measures and prints one table. */
export class Bench {
  /** Whether any of our own programs failed or ran out of time. */
  failed = false;
  private readonly settings: Effort & { stages: boolean };
  private readonly meshFile: string;
  private readonly matrixFile: string;
  private readonly cholmod: Program | undefined;
  private readonly contenders: Record<Work, Contender>;

  constructor(folder: string, settings: Effort & { stages: boolean }) {
    this.settings = settings;
    this.meshFile = join(folder, 'mesh.obj');
    this.matrixFile = join(folder, 'laplacian.bin');
    const cholmod = buildCholmod(folder, this.matrixFile);
    if (typeof cholmod !== 'string') this.cholmod = cholmod;
    else console.log(`No ratios to CHOLMOD (${cholmod}). It needs cc, libsuitesparse-dev and libopenblas-dev.\n`);
    const solver = buildSolver(folder, this.matrixFile);
    const files = [this.meshFile, '-o', join(folder, 'out.obj')];
    this.contenders = {
      solver: { ...solver, target: 1 },
      serial: { ...solver, label: 'Solver alone, one thread', env: { HOLOFORM_THREADS: '1' } },
      analyze: { ...holoform('analyze', this.meshFile), target: 1.8 },
      global: { ...holoform('unwrap --layout global', ...files), target: 2.3 },
      atlas: { ...holoform('unwrap', ...files), target: 4.5 },
      xatlas: xatlas(this.meshFile),
      sphere: { ...holoform('sphere', ...files), target: 5.5 },
    };
  }

  /** The targets are meant for meshes of a few handles and some 100,000 triangles or more. */
  againstCholmod(mesh: Mesh, works: Work[], { targets = true } = {}): void {
    const programs = works.map((work) => ({ ...this.contenders[work], ...(targets ? {} : { target: undefined }) }));
    writeLaplacian(this.matrixFile, mesh);
    const rows = this.time(mesh, this.cholmod ? [this.cholmod, ...programs] : programs);
    this.printTimings(mesh, rows, this.cholmod && rows[0]);
  }

  startUp(mesh: Mesh): void {
    const rows = this.time(mesh, [BARE_NODE, { ...this.contenders.atlas, target: 12 }], 3 * this.settings.runs);
    this.printTimings(mesh, rows, rows[0]);
  }

  /** Between the given level of subdivision and the one with a sixteenth of its triangles. */
  scaling(source: Mesh, levels: number): void {
    const small = loopSubdivision(source, Math.max(levels - 2, 0));
    this.growth(small, loopSubdivision(small, 2), ['analyze', 'global', 'atlas']);
  }

  pieces(count: number): void {
    this.growth(manyPieces(Math.ceil(count / 10)), manyPieces(count), ['analyze', 'global', 'atlas']);
  }

  private growth(small: Mesh, large: Mesh, works: Work[]): void {
    const programs = works.map((work) => this.contenders[work]);
    const table = growthTable(
      this.time(small, programs),
      this.time(large, programs),
      triangleCount(large) / triangleCount(small),
    );
    console.log(`### From ${titleOf(small)} to ${titleOf(large)}\n\n${table}\n`);
  }

  private printTimings(mesh: Mesh, rows: Row[], yardstick: Row | undefined): void {
    const table = timingTable(rows, { triangles: triangleCount(mesh), yardstick, stages: this.settings.stages });
    console.log(`### ${titleOf(mesh)}\n\n${table}\n`);
  }

  private time(mesh: Mesh, programs: Contender[], runs = this.settings.runs): Row[] {
    console.error(titleOf(mesh));
    writeMesh(this.meshFile, mesh);
    const peers = [this.cholmod?.label, this.contenders.xatlas.label];
    return measure(programs, { ...this.settings, runs }).map((result, i) => {
      const { label, target } = programs[i];
      this.failed ||= !succeeded(result) && !peers.includes(label);
      return { label, target, result };
    });
  }
}
