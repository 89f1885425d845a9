import { traceCurve } from '../../analysis/curve.js';
import { periodGenus, type ReducedStructure } from '../../analysis/reduce.js';
import { pieceReport } from '../../analysis/report.js';
import type { Context } from '../../core/context.js';
import { meshReport } from '../../jobs/stages/model.js';
import { structureIfAny } from '../../jobs/stages/structures.js';
import type { VertexPair } from '../../maps/layout.js';
import { measureSphere } from '../../maps/quality/sphere-quality.js';
import { sphereLayout } from '../../maps/sphere/sphere-layout.js';
import { mirrorHalfedge } from '../../mesh/double-cover.js';
import type { AnalysisView, CurveView, LoopView, Method, SphereView } from '../../protocol/views.js';
import { joinedHalfedge, perCorner, withTwins } from './display.js';
import { KeptStructure, type SubjectInput, type WithStructure } from './kept-structure.js';
import type { Subject } from './loading.js';
import { nameLoop } from './loops.js';
import { markEdges } from './seam-paths.js';

/** Past this genus the paper's four matrices would be megabytes of numbers that nobody reads in a window. */
const PAPER_MATRIX_GENUS = 64;
const MOST_LOOPS = 1200;

/** A loop of a double is folded onto the surface itself. */
function loopsOf({ mesh, display }: Subject, piece: number, { homology }: ReducedStructure): LoopView[] {
  const count = mesh.pieces[piece].triangles.length;
  const shown = (h: number): number => joinedHalfedge(display, piece, h < count ? h : mirrorHalfedge(count, h));
  return homology.loops.map((loop, k) => ({ edges: withTwins(display, loop.map(shown)), ...nameLoop(homology, k) }));
}

export function analyzeSubject(
  input: SubjectInput & { method: Method; tolerance?: number },
  context: Context,
): WithStructure & Pick<AnalysisView, 'report' | 'loops'> {
  const { subject, method } = input;
  const tolerance = method === 'direct' ? input.tolerance : undefined;
  const kept = new KeptStructure(input, context);
  const loops: LoopView[] = [];
  const pieces = subject.mesh.pieces.map((piece, i) => {
    // One plot, the largest piece's, is enough to watch.
    const own = i === 0 ? context : { ...context, sample: () => undefined };
    const structure =
      method === 'direct' && !tolerance ? kept.ifAny(i) : structureIfAny(piece, { method, tolerance }, own);
    if (structure && loops.length < MOST_LOOPS) loops.push(...loopsOf(subject, i, structure));
    return pieceReport(piece, structure, { tolerance, paperMatrices: periodGenus(piece) <= PAPER_MATRIX_GENUS });
  });
  return { report: { ...meshReport(subject), pieces }, loops, structure: kept.structure };
}

export function curveView(
  input: SubjectInput & { vertices: number[] },
  context: Context,
): WithStructure & { view: CurveView } {
  const { file, mesh, display } = input.subject;
  const kept = new KeptStructure(input, context);
  const { walk, faces, class: multiples } = traceCurve(mesh, input.vertices, kept.of, context);
  const steps = walk.map((vertex, i): VertexPair => [vertex, walk[(i + 1) % walk.length]]);
  const inside = new Uint8Array(file.faceStarts.length);
  for (const face of faces ?? []) inside[face] = 255;
  const view = {
    edges: markEdges({ display, seams: steps, protect: [] }).drawn,
    class: multiples,
    region:
      faces &&
      new Uint8Array(display.triangles.length).map((_, corner) => inside[display.sourceFaces[Math.floor(corner / 3)]]),
    regionFaces: faces?.length ?? 0,
  };
  return { view, structure: kept.structure };
}

export function mapToSphere(
  { subject, method }: { subject: Subject; method: Method },
  context: Context,
): { positions: Float64Array; view: SphereView } {
  const { file, mesh, display } = subject;
  const { positions, converged } = sphereLayout(mesh, { method }, context);
  const points = perCorner(
    positions,
    display.sourceCorners.map((corner) => file.corners[corner]),
    3,
  );
  return { positions, view: { points, converged, quality: measureSphere(file, positions) } };
}
