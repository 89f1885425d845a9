import type { Context } from '../../core/context.js';
import type { ComplexVector } from '../../forms/holomorphic.js';
import { dot, type Rows } from '../../linalg/lattice-rows.js';
import { PeriodLattice, type Generators } from './period-lattice.js';
import { squaredParts, variance, type FormSample } from './samples.js';
import { timesComplex } from './turn.js';

export interface TileRequest {
  /** A holomorphic form, at the density that is asked for. */
  target: ComplexVector;
  /** Its area in the plane. */
  area: number;
  generators: Generators;
  sample: FormSample;
  /** The energies of the harmonic forms. */
  gram: Rows;
}

/** A change that keeps angles, and only moves density about, counts this much against one that shears. */
const CONFORMAL_WEIGHT = 0.1;
/** The share of the metric that is spread evenly, so that nothing is free that the sample has missed. */
const EVEN_SHARE = 0.1;
/** Faces times forms squared that may go into the metric. */
const METRIC_WORK = 2e8;

// What a candidate costs, in units of the mean stretch ratio.
const COST = { perSquaredOctave: 0.06, turned: 0.015, perSpread: 0.05, perFoldedShare: 20 };

/** The scales are tried in bands, each of so many scales and turns, of which the nearest few are measured. */
const BAND = { octaves: 0.5, scales: 7, turns: 16, measured: 5 };
const MAX_BANDS = 40;

/**
 * The periods, with whole jumps, of a harmonic form near a complex multiple of the target. The multiple is left free,
 * as it costs no distortion; it grows where the handles are too small for whole repeats at the density asked for.
 */
export function wholePeriods(request: TileRequest, context: Context): ComplexVector {
  const { target, sample } = request;
  const lattice = new PeriodLattice(request.generators, errorMetric(request, context));
  const [straight, across] = [target, timesComplex(target, 1, Math.PI / 2)].map((form) => lattice.place(form));
  const ideal = blemish(sample, target);
  let best = { periods: target, cost: Infinity };

  for (let band = 0; band < MAX_BANDS; band++) {
    const least = Math.max(0, band - 0.5) * BAND.octaves;
    if (COST.perSquaredOctave * least ** 2 > best.cost) break;
    context.progress('Fitting whole repeats');
    const candidates = multiplesIn(band).map(({ octaves, turn }) => {
      const [x, y] = [2 ** octaves * Math.cos(turn), 2 ** octaves * Math.sin(turn)];
      const { coordinates, distance } = lattice.nearest(straight.map((value, i) => x * value + y * across[i]));
      const fee = COST.perSquaredOctave * octaves ** 2 + (turn === 0 ? 0 : COST.turned);
      return { coordinates, fee, estimate: fee + Math.sqrt(distance) / 2 ** octaves };
    });
    for (const { coordinates, fee } of candidates.sort((a, b) => a.estimate - b.estimate).slice(0, BAND.measured)) {
      const periods = lattice.periodsOf(coordinates);
      const cost = fee + blemish(sample, periods) - ideal;
      if (cost < best.cost) best = { periods, cost };
    }
  }
  return best.periods;
}

/** A quarter turn maps the lattice to itself, so an eighth each way covers all turns. */
function multiplesIn(band: number): { octaves: number; turn: number }[] {
  return Array.from({ length: BAND.scales * BAND.turns }, (_, i) => ({
    octaves: BAND.octaves * (band + ((i % BAND.scales) - (BAND.scales - 1) / 2) / BAND.scales),
    turn: (Math.PI / 2) * (Math.floor(i / BAND.scales) / BAND.turns - 0.5),
  }));
}

/** The mean stretch ratio, with costs for uneven density and for folds. Infinite where the map has no area. */
function blemish(sample: FormSample, periods: ComplexVector): number {
  const { kept, mirrored } = squaredParts(sample, periods);
  const densities = kept.map((square, s) => square - mirrored[s]);
  if (!(dot(densities, sample.areas) > 1e-6 * dot(kept, sample.areas))) return Infinity;
  const ratios = kept.map((square, s) => {
    const shear = Math.sqrt(mirrored[s] / square);
    return shear < 9 / 11 ? (1 + shear) / (1 - shear) : 10;
  });
  const folded = densities.map((density) => (density > 0 ? 0 : 1));
  const logs = kept.map((square) => Math.log2(square + 1e-100));
  return (
    variance(ratios, sample.areas).mean +
    COST.perSpread * Math.sqrt(variance(logs, sample.areas).variance) +
    COST.perFoldedShare * dot(folded, sample.counts)
  );
}

/**
 * The mean of (|δb|² + CONFORMAL_WEIGHT |δa|²) / |a|² for a change δa dz + δb conj(dz), as a real matrix on the periods.
 * Dividing by the target's own |a|² is what protects the places that get little texture.
 */
function errorMetric({ target, area, sample, gram }: TileRequest, context: Context): Rows {
  const { width, slopes, faces } = sample;
  // The Hermitian matrix of the mean of |δa|². Over the whole surface it is (G - iJ) / 4; that of |δb|² is its conjugate.
  const even = EVEN_SHARE / (4 * area);
  const re = gram.map((row) => Float64Array.from(row, (energy) => even * energy));
  const im = gram.map((row, k) => Float64Array.from(row, (_, l) => (k === l + width / 2 ? even : 0)));
  const { kept, mirrored } = squaredParts(sample, target);
  const stride = Math.ceil((faces.length * width ** 2) / METRIC_WORK);
  const floor = 1e-6 * dot(kept, sample.areas);
  for (let s = 0; s < faces.length; s += stride) {
    context.progress('Fitting whole repeats');
    const weight = (stride * (sample.areas[s] + sample.counts[s])) / 2 / (kept[s] + mirrored[s] + floor);
    for (let k = 0, first = 2 * s * width; k < width; k++) {
      const [x, y] = [weight * slopes[first + 2 * k], weight * slopes[first + 2 * k + 1]];
      for (let l = 0; l <= k; l++) {
        re[k][l] += x * slopes[first + 2 * l] + y * slopes[first + 2 * l + 1];
        im[k][l] += x * slopes[first + 2 * l + 1] - y * slopes[first + 2 * l];
      }
    }
  }
  const real = gram.map((row, k) => row.map((_, l) => (CONFORMAL_WEIGHT + 1) * (l <= k ? re[k][l] : re[l][k])));
  const skew = gram.map((row, k) => row.map((_, l) => (CONFORMAL_WEIGHT - 1) * (l < k ? im[k][l] : -im[l][k])));
  return [
    ...real.map((row, k) => row.concat(skew[k].map((entry) => -entry))),
    ...real.map((row, k) => skew[k].concat(row)),
  ];
}
