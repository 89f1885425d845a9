// Genus g from 1 up. Integrating the 2g harmonic forms lays each surface in a torus of dimension 2g (the Abel-Jacobi
// map). What is left free is a symplectic change of basis, which the period matrices narrow down, and a shift.
import { defineTask, forkEach, type Context } from '../../core/context.js';
import { seededRandom } from '../../core/random.js';
import { conformalStructure } from '../../forms/structure.js';
import { reduceLattice } from '../../linalg/lattice-reduction.js';
import { addMultiple, multiplyRows, type Rows } from '../../linalg/lattice-rows.js';
import type { VertexPair } from '../../maps/layout.js';
import { capSurface } from '../../maps/sphere/caps.js';
import { gatherRows } from '../../mesh/gather.js';
import { bestAlignments } from '../compare/alignments.js';
import { symplecticDual } from '../symplectic.js';
import { bestDistinct, magnification, OVERLAY_COUNT, type Domain } from './domain.js';
import { NearestPoint, surfacePoints } from './nearest-point.js';
import { bending, sampleVertices, type Shape } from './shape.js';
import { rowsAt, type Detail, type Sides } from './sides.js';
import {
  bestShifts,
  shiftMismatch,
  shiftsAlike,
  spectrumOf,
  startingShifts,
  wavesFor,
  type Phases,
  type Placement,
} from './torus-shift.js';

/** Surfaces that are only similar may be matched best by a basis that is not the nearest in their period matrices. */
const ALIGNMENTS = { count: 24, slack: 0.3 };
/** A torus of higher dimension is projected to this many. A random projection nearly keeps a surface's distances. */
const MOST_DIMENSIONS = 16;
const SHIFT_ROUNDS = 10;

interface Integrals extends Phases {
  gram: Rows;
}

/** Each harmonic form is a whole-numbered cocycle plus d of a potential, so its integral is that potential modulo 1. */
const integralsTask = defineTask('harmonic integrals', (shape: Shape, context): Integrals => {
  const { genus, potentials, exactGram } = conformalStructure(capSurface(shape), {}, context);
  return { width: 2 * genus, turns: potentials.slice(0, 2 * genus * shape.vertexCount), gram: exactGram };
});

/** The integrals of other forms, each a row of whole multiples of the given ones. */
function combine({ width, turns }: Phases, forms: Rows): Phases {
  const combined = new Float64Array(turns.length);
  forms.forEach((form, i) =>
    form.forEach((times, j) => {
      if (times !== 0) for (let at = 0; at < turns.length; at += width) combined[at + i] += times * turns[at + j];
    }),
  );
  return { width, turns: combined };
}

/** The torus as a product of circles in space, so that nearness in it is plain distance. */
function circlePoints({ width, turns }: Phases, radii: number[], shift: number[]): Float64Array {
  const points = new Float64Array(2 * turns.length);
  for (let at = 0; at < turns.length; at++) {
    const angle = 2 * Math.PI * (turns[at] + shift[at % width]);
    points[2 * at] = radii[at % width] * Math.cos(angle);
    points[2 * at + 1] = radii[at % width] * Math.sin(angle);
  }
  return 2 * width > MOST_DIMENSIONS ? project(points, 2 * width) : points;
}

function project(points: Float64Array, dimension: number): Float64Array {
  const random = seededRandom(dimension);
  const matrix = Float64Array.from({ length: MOST_DIMENSIONS * dimension }, () => random() - 0.5);
  const projected = new Float64Array((MOST_DIMENSIONS * points.length) / dimension);
  for (let at = 0; at < projected.length; at++) {
    const [point, row] = [dimension * Math.floor(at / MOST_DIMENSIONS), dimension * (at % MOST_DIMENSIONS)];
    for (let k = 0; k < dimension; k++) projected[at] += matrix[row + k] * points[point + k];
  }
  return projected;
}

export function torusDomain(sides: Sides, landmarks: VertexPair[], context: Context): Domain {
  const integrals = forkEach(context, integralsTask, [sides[0].whole, sides[1].whole]);
  const { width } = integrals[0];
  const waves = wavesFor(width);
  const phasesAt = (side: number, forms: Rows, detail: Detail): Phases =>
    combine({ width, turns: rowsAt(sides[side], integrals[side].turns, detail) }, forms);
  const weights = sides.map(({ coarse }) => ({ masses: coarse.masses, curvatures: bending(coarse) }));
  const placement = (side: number, forms: Rows): Placement => ({
    ...weights[side],
    phases: phasesAt(side, forms, 'coarse'),
    marks: combine(
      {
        width,
        turns: gatherRows(
          integrals[side].turns,
          landmarks.map((pair) => pair[side]),
          width,
        ),
      },
      forms,
    ),
  });

  // Forms of low energy wind slowly and are nearly orthogonal, so their circles distort the torus least.
  const reduced = reduceLattice(integrals[0].gram);
  const radii = reduced.gram.map((row, i) => 1 / Math.sqrt(row[i]));
  const unshifted = radii.map(() => 0);
  const placementOfA = placement(0, reduced.basis);
  const spectrumOfA = spectrumOf(placementOfA, waves);
  // Where the map shrinks the surface most, a rough guess at a vertex's partner already gives a good shift.
  const sizes = magnification(sides[0].coarse, circlePoints(placementOfA.phases, radii, unshifted));
  const anchor = sizes.reduce((least, size, v) => (size < sizes[least] ? v : least), 0);

  const { alignments } = bestAlignments(integrals[0].gram, integrals[1].gram, ALIGNMENTS, context);
  const trials = alignments.flatMap(({ basisChange }, index) => {
    const upright = multiplyRows(reduced.basis, symplecticDual(basisChange));
    return [upright, upright.map((row) => row.map((times) => -times))].flatMap((forms) => {
      context.progress('Lining up the two surfaces', index / alignments.length);
      const placementOfB = placement(1, forms);
      const mismatchAt = shiftMismatch(spectrumOfA, spectrumOf(placementOfB, waves), { width, waves });
      const starts = startingShifts(placementOfA, placementOfB, anchor);
      return bestShifts(starts, mismatchAt).map((trial) => ({ ...trial, forms }));
    });
  });
  const best = bestDistinct(trials, OVERLAY_COUNT, (p, q) => p.forms === q.forms && shiftsAlike(p, q));
  return best.map(({ forms, parameters }) => {
    const laidOut = { radii, phasesOfA: placementOfA.phases, phasesOfB: phasesAt(1, forms, 'coarse') };
    // At genus 1 each surface fills the torus, so no shift lays it closer than another.
    const shift = width > 2 ? closestShift(sides, laidOut, parameters) : parameters;
    return (detail) => ({
      pointsOfA: circlePoints(phasesAt(0, reduced.basis, detail), radii, shift),
      pointsOfB: circlePoints(phasesAt(1, forms, detail), radii, unshifted),
    });
  });
}

/**
 * From genus 2 a surface is a thin sheet in its torus, and just one shift lays it on a conformal copy, whatever their
 * areas and curvatures. Iterated closest points find it: each round takes off all of the miss that is across the sheet.
 */
function closestShift(
  [{ coarse: a }, { coarse: b }]: Sides,
  { radii, phasesOfA, phasesOfB }: { radii: number[]; phasesOfA: Phases; phasesOfB: Phases },
  start: number[],
): number[] {
  const { width } = phasesOfA;
  const samples = sampleVertices(a);
  const sampled = { width, turns: gatherRows(phasesOfA.turns, samples, width) };
  const points = circlePoints(
    phasesOfB,
    radii,
    start.map(() => 0),
  );
  const search = new NearestPoint(b.triangles, points, points.length / b.vertexCount);
  const found = surfacePoints(samples.length);
  const shift = start.slice();
  for (let round = 0; round < SHIFT_ROUNDS; round++) {
    const queries = circlePoints(sampled, radii, shift);
    const move = shift.map(() => 0);
    for (let i = 0; i < samples.length; i++) {
      search.find(queries, i, found);
      for (let corner = 0; corner < 3; corner++) {
        const partner = b.triangles[3 * found.faces[i] + corner];
        for (let k = 0; k < width; k++) {
          const miss = phasesOfB.turns[width * partner + k] - sampled.turns[width * i + k] - shift[k];
          move[k] += found.weights[3 * i + corner] * (miss - Math.round(miss));
        }
      }
    }
    addMultiple(shift, 1 / samples.length, move);
  }
  return shift;
}
