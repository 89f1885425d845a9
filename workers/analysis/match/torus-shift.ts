// A surface in the torus carries its area, whose density there is the conformal factor, and its curvature. A shift s
// multiplies their Fourier coefficient at the wave n by exp(2πi n·s), so the lowest few waves find the shift.
import { bestDistinct, polish, type Trial } from './domain.js';

/** Each vertex's place in the torus: `width` numbers, of which only the fractional parts count. */
export interface Phases {
  width: number;
  turns: Float64Array;
}

/** The wave n = p e_i + q e_j. */
interface Wave {
  i: number;
  p: number;
  j: number;
  q: number;
}

/** A surface as it lies in the torus. */
export interface Placement {
  phases: Phases;
  masses: Float64Array;
  curvatures: Float64Array;
  /** Those of the landmarks. */
  marks: Phases;
}

/** For area, for curvature and for each landmark: the real and the imaginary part at each wave. */
type Spectrum = Float64Array[];

const START_COUNT = 300;
const SHIFTS_PER_BASIS = 3;
/** A form is paired with at most this many others, so that the work grows only as the genus. */
const PARTNERS = 3;
const LANDMARK_WEIGHT = 3;
/** Shifts that differ by less than about a tenth of a turn in every form lead to the same match. */
const ALIKE_COSINE = 0.8;
/** Of the polishing, in turns. */
const FIRST_STEP = 0.03;

export function wavesFor(width: number): Wave[] {
  const waves: Wave[] = [];
  const reach = width === 2 ? 3 : 1;
  for (let i = 0; i < width; i++) {
    for (let p = 1; p <= reach + 1; p++) waves.push({ i, p, j: i, q: 0 });
    for (let j = i + 1; j < Math.min(width, i + 1 + PARTNERS); j++) {
      for (let p = 1; p <= reach; p++) for (let q = 1; q <= reach; q++) waves.push({ i, p, j, q }, { i, p, j, q: -q });
    }
  }
  return waves;
}

export function spectrumOf({ phases, masses, curvatures, marks }: Placement, waves: Wave[]): Spectrum {
  const { width, turns } = phases;
  const [area, curvature] = [new Float64Array(2 * waves.length), new Float64Array(2 * waves.length)];
  const values = new WaveValues(width, waves);
  for (let v = 0; v < masses.length; v++) {
    const here = values.at(turns, width * v);
    const mass = masses[v];
    const bend = curvatures[v];
    for (let k = 0; k < here.length; k++) {
      area[k] += mass * here[k];
      curvature[k] += bend * here[k];
    }
  }
  const count = marks.turns.length / width;
  const landmarks = Array.from({ length: count }, (_, i) =>
    values.at(marks.turns, width * i).map((part) => (LANDMARK_WEIGHT / Math.sqrt(count)) * part),
  );
  return [area, curvature, ...landmarks];
}

/** exp(2πi n·θ) for every wave n, from powers of exp(2πi θ_i). */
class WaveValues {
  private readonly waves: Wave[];
  private readonly highest: number;
  private readonly powers: Float64Array;
  private readonly values: Float64Array;

  constructor(width: number, waves: Wave[]) {
    this.waves = waves;
    this.highest = waves.reduce((most, { p }) => Math.max(most, p), 0);
    this.powers = new Float64Array(2 * (this.highest + 1) * width);
    this.values = new Float64Array(2 * waves.length);
  }

  /** The next call overwrites the result. */
  at(turns: Float64Array, offset: number): Float64Array {
    const { powers, values, waves } = this;
    const stride = 2 * (this.highest + 1);
    for (let start = 0, i = offset; start < powers.length; start += stride, i++) {
      const cos = Math.cos(2 * Math.PI * turns[i]);
      const sin = Math.sin(2 * Math.PI * turns[i]);
      powers[start] = 1;
      for (let at = start + 2; at < start + stride; at += 2) {
        powers[at] = powers[at - 2] * cos - powers[at - 1] * sin;
        powers[at + 1] = powers[at - 2] * sin + powers[at - 1] * cos;
      }
    }
    for (let k = 0; k < waves.length; k++) {
      const { i, p, j, q } = waves[k];
      const first = i * stride + 2 * p;
      const second = j * stride + 2 * Math.abs(q);
      const secondSin = q < 0 ? -powers[second + 1] : powers[second + 1];
      values[2 * k] = powers[first] * powers[second] - powers[first + 1] * secondSin;
      values[2 * k + 1] = powers[first] * secondSin + powers[first + 1] * powers[second];
    }
    return values;
  }
}

export function shiftsAlike(first: Trial, second: Trial): boolean {
  return first.parameters.every((turn, i) => Math.cos(2 * Math.PI * (turn - second.parameters[i])) > ALIKE_COSINE);
}

/** Σ |A exp(2πi n·s) - B|² as a function of the shift s. */
export function shiftMismatch(
  a: Spectrum,
  b: Spectrum,
  { width, waves }: { width: number; waves: Wave[] },
): (shift: number[]) => number {
  const products = new Float64Array(2 * waves.length); // Σ conj(A) B over the channels
  let squares = 0;
  a.forEach((p, channel) => {
    const q = b[channel];
    for (let k = 0; k < p.length; k += 2) {
      products[k] += p[k] * q[k] + p[k + 1] * q[k + 1];
      products[k + 1] += p[k] * q[k + 1] - p[k + 1] * q[k];
      squares += p[k] ** 2 + p[k + 1] ** 2 + q[k] ** 2 + q[k + 1] ** 2;
    }
  });
  const values = new WaveValues(width, waves);
  return (shift) => {
    const factors = values.at(Float64Array.from(shift), 0);
    let overlap = 0;
    for (let k = 0; k < factors.length; k++) overlap += factors[k] * products[k];
    return squares - 2 * overlap;
  };
}

/** The shifts that meet a landmark, and those that take one vertex of A to points spread over B's area. */
export function startingShifts(a: Placement, b: Placement, anchor: number): number[][] {
  const { width } = a.phases;
  const shift = (from: Phases, i: number, to: Phases, j: number): number[] =>
    Array.from({ length: width }, (_, k) => to.turns[width * j + k] - from.turns[width * i + k]);
  const shifts = Array.from({ length: a.marks.turns.length / width }, (_, i) => shift(a.marks, i, b.marks, i));
  for (let v = 0, owed = 1; v < b.masses.length; v++) {
    owed += START_COUNT * b.masses[v];
    if (owed >= 1) shifts.push(shift(a.phases, anchor, b.phases, v));
    owed %= 1;
  }
  return shifts;
}

export function bestShifts(starts: number[][], mismatchAt: (shift: number[]) => number): Trial[] {
  const trials = starts.map((parameters) => ({ parameters, mismatch: mismatchAt(parameters) }));
  const best = bestDistinct(trials, SHIFTS_PER_BASIS, shiftsAlike);
  return best.map(({ parameters }) => polish(parameters, mismatchAt, FIRST_STEP));
}
