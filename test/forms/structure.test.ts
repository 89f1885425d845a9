import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { leastEnergies } from '../../workers/analysis/least-energies.js';
import { serialContext } from '../../workers/core/context.js';
import { changeBasis } from '../../workers/forms/change-basis.js';
import { combineForms, diffuse, gramMatrix, prepareDiffusion } from '../../workers/forms/harmonic.js';
import { hodgeStar } from '../../workers/forms/hodge-star.js';
import { harmonicForm, holomorphicPeriods } from '../../workers/forms/holomorphic.js';
import { periodsFromGram } from '../../workers/forms/period-matrix.js';
import { conformalStructure, MAX_GENUS } from '../../workers/forms/structure.js';
import { mirrorHalfedge } from '../../workers/mesh/double-cover.js';
import { cotanWeights } from '../../workers/mesh/metric.js';
import { boundaryLoops } from '../../workers/mesh/surface.js';
import { integrateCocycles } from '../../workers/topology/cocycles.js';
import { flatTorus, loopThrough, squareTiled } from '../support/flat-surfaces.js';
import {
  disguise,
  flatRing,
  hill,
  mapPoints,
  mirror,
  pretzel,
  sphere,
  subdivide,
  surfaceOf,
  torus,
  voxels,
} from '../support/shapes.js';

const context = serialContext();
const structureOf = (shape, options = {}) => conformalStructure(surfaceOf(shape), options, context);
const unit = (size, k) => Array.from({ length: size }, (_, i) => (i === k ? 1 : 0));
const sumAlong = (form, walk) => walk.reduce((sum, h) => sum + form[h], 0);
const largest = (values) => [...values].flat().reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const difference = (a, b) => largest(Matrix.sub(a, b).to1DArray());
const lopsided = (shape) => mapPoints(shape, (x, y, z) => [x + 0.3 * y * z, y + 0.05 * x * x, z + 0.1 * x * y]);

function gramOf({ re, im }) {
  const [x, y, inverseY] = [new Matrix(re), new Matrix(im), inverse(im)];
  const gram = new Matrix(2 * re.length, 2 * re.length);
  gram.setSubMatrix(x.mmul(inverseY).mmul(x).add(y), 0, 0).setSubMatrix(inverseY, re.length, re.length);
  gram.setSubMatrix(x.mmul(inverseY).neg(), 0, re.length).setSubMatrix(inverseY.mmul(x).neg(), re.length, 0);
  return gram.to2DArray();
}

function distance(first, second) {
  const ratio = inverse(gramOf(first)).mmul(gramOf(second));
  return largest(new EigenvalueDecomposition(ratio).realEigenvalues.map(Math.log));
}

/** A lower bound on the distance that needs no matching basis. */
function energyDistance(first, second) {
  const [p, q] = [first, second].map((periods) => leastEnergies(gramOf(periods), 8));
  return largest(p.map((energy, i) => Math.log(energy / q[i])));
}

/** The canonical basis of one structure in that of another, whose mesh has the same edges. */
function basisWithin(target, source, renumber = (v) => v) {
  const classes = source.homology.loops.map((loop) => {
    const vertices = Array.from(loop, (h) => renumber(source.closed.triangles[h]));
    return integrateCocycles(target.cocycles, loopThrough(target.closed, vertices));
  });
  return new Matrix(source.homology.canonicalBasis).mmul(classes).to2DArray();
}

function withoutFaces({ positions, triangles }, faces) {
  return { positions, triangles: triangles.filter((_, h) => !faces.includes(Math.floor(h / 3))) };
}

describe('exact period matrices', () => {
  const scaled = (rows, factor) => Matrix.mul(rows, factor).to2DArray();
  const symmetric = (diagonal, other) => [
    [diagonal, other],
    [other, diagonal],
  ];
  const tiled = [
    ['1R-2L 2R-1L 3R-3L 1T-3B 3T-1B 2T-2B', { re: symmetric(0, 0), im: scaled(symmetric(5, -4), 1 / 3) }],
    [
      '1R-2L 2R-1L 3R-4L 4R-3L 2T-3B 3T-2B 1T-4T 1B-4B',
      { re: scaled(symmetric(-2, 1), 1 / 3), im: scaled(symmetric(2, -1), Math.SQRT2 / 3) },
    ],
    [
      '1R-2L 2R-1L 3R-4L 4R-3L 5R-6L 6R-5L 2T-3B 3T-2B 4T-5B 5T-4B 1T-6T 1B-6B',
      { re: symmetric(0, 0), im: scaled(symmetric(2, -1), 1 / Math.sqrt(3)) },
    ],
  ];

  it.each(tiled)('finds that of the square-tiled surface %s', (gluing, exact) => {
    const { genus, periodMatrix } = conformalStructure(squareTiled(gluing, 8), {}, context);
    expect(genus).toBe(2);
    expect(energyDistance(periodMatrix, exact)).toBeLessThan(1e-12);
  });

  it.each(tiled)('keeps within its bound on %s with edges from a vertex to itself', (gluing, exact) => {
    for (const options of [{}, { tolerance: 0.01 }]) {
      const { periodMatrix, errorBound } = conformalStructure(squareTiled(gluing, 1), options, context);
      expect(energyDistance(periodMatrix, exact)).toBeLessThan(errorBound);
      expect(errorBound).toBeLessThan(options.tolerance ?? 1);
    }
  });

  it('converges at second order on a torus of revolution', () => {
    const exact = { re: [[0]], im: [[Math.sqrt(3)]] };
    const errors = [8, 16, 32].map((n) => energyDistance(structureOf(torus(2 * n, n)).periodMatrix, exact));
    expect(errors[2]).toBeLessThan(0.005);
    for (const i of [0, 1]) expect(Math.log2(errors[i] / errors[i + 1])).toBeCloseTo(2, 0.8);
  });

  it('doubles a flat ring to its modulus', () => {
    const { genus, periodMatrix } = structureOf(flatRing(96, 12, 3, 1));
    expect(genus).toBe(1);
    expect(energyDistance(periodMatrix, { re: [[0]], im: [[Math.log(3) / Math.PI]] })).toBeLessThan(0.003);
  });

  it('is empty for a sphere and a disk', () => {
    for (const shape of [sphere(1), hill(3)]) {
      expect(structureOf(shape)).toMatchObject({ genus: 0, periodMatrix: { re: [], im: [] }, errorBound: 0 });
    }
  });
});

describe('signs and invariance', () => {
  function flatTorusInItsBasis(re, im, cells) {
    const surface = flatTorus(re, im, cells);
    const structure = conformalStructure(surface, {}, context);
    const loops = [cells, 1].map((stride) => [...Array(cells).keys()].map((i) => i * stride));
    const classes = loops.map((vertices) => integrateCocycles(structure.cocycles, loopThrough(surface, vertices)));
    return changeBasis(structure, classes);
  }

  it('gives a flat torus its own modulus where a runs along +x and b upwards', () => {
    const { periodMatrix, errorBound } = flatTorusInItsBasis(0.3, 1.2, 5);
    expect(periodMatrix.re[0][0]).toBeCloseTo(0.3, 12);
    expect(periodMatrix.im[0][0]).toBeCloseTo(1.2, 12);
    expect(errorBound).toBeLessThan(1e-12);
  });

  it('integrates the holomorphic form of a flat torus to z', () => {
    const structure = flatTorusInItsBasis(0.3, 1.2, 5);
    const { re, im } = holomorphicPeriods(structure.periodMatrix, { re: [5], im: [0] });
    const firstFace = (periods) => Array.from(harmonicForm(structure, periods).subarray(0, 3));
    expect(difference([firstFace(re)], [[1, 0.3, -1.3]])).toBeLessThan(1e-12);
    expect(difference([firstFace(im)], [[0, 1.2, -1.2]])).toBeLessThan(1e-12);
  });

  it('gives a mirror image minus the conjugate', () => {
    const shape = lopsided(pretzel(2, 1));
    const [original, mirrored] = [structureOf(shape), structureOf(mirror(shape))];
    const matching = basisWithin(mirrored, original).map((row, i) => row.map((times) => (i < 2 ? times : -times)));
    const { re, im } = changeBasis(mirrored, matching).periodMatrix;
    expect(largest(re)).toBeGreaterThan(0.01);
    expect(difference(Matrix.mul(re, -1), original.periodMatrix.re)).toBeLessThan(1e-10);
    expect(difference(im, original.periodMatrix.im)).toBeLessThan(1e-10);
  });

  it('does not change with turning, scaling and renumbering, or without positions', () => {
    const shape = lopsided(pretzel(3, 1));
    const original = structureOf(shape);
    const disguised = disguise(shape, 7);
    for (const surface of [surfaceOf(disguised), { ...surfaceOf(disguised), positions: undefined }]) {
      const copy = conformalStructure(surface, {}, context);
      const basis = basisWithin(copy, original, (v) => disguised.newNumbers[v]);
      expect(distance(changeBasis(copy, basis).periodMatrix, original.periodMatrix)).toBeLessThan(1e-10);
      expect(copy.errorBound).toBeCloseTo(original.errorBound, 8);
    }
  });

  it('refuses a change of basis that is not symplectic', () => {
    expect(() => changeBasis(structureOf(torus(6, 4)), [unit(2, 1), unit(2, 0)])).toThrow(/symplectic/);
  });
});

describe('the forms', () => {
  const surface = surfaceOf(lopsided(pretzel(3, 1)));
  const plain = conformalStructure(surface, {}, context);
  const shear = Matrix.eye(6).set(3, 1, 2).set(4, 0, 2).to2DArray();

  it.each([
    ['as solved', () => plain],
    ['after refinement', () => conformalStructure(surface, { tolerance: plain.errorBound / 4 }, context)],
    ['in another basis', () => changeBasis(plain, shear)],
  ])('are closed, dual to the basis and nearly of least energy %s', (_, make) => {
    const structure = make();
    const weights = cotanWeights(surface);
    for (let k = 0; k < 6; k++) {
      const form = harmonicForm(structure, unit(6, k));
      expect(largest(form.map((value, h) => value + form[surface.twins[h]]))).toBeLessThan(1e-12);
      expect(largest(form.map((_, h) => (h % 3 ? 0 : sumAlong(form, [h, h + 1, h + 2]))))).toBeLessThan(1e-12);
      const alongLoops = structure.homology.loops.map((loop) => [sumAlong(form, loop)]);
      const periods = new Matrix(structure.homology.canonicalBasis).mmul(alongLoops).to1DArray();
      expect(difference([periods], [unit(6, k)])).toBeLessThan(1e-12);
      const energy = form.reduce((sum, value, h) => sum + weights[h] * value * value, 0);
      expect(energy / structure.gram[k][k]).toBeCloseTo(1, 0.7);
    }
  });

  it('come with an exact complex structure', () => {
    const { exactGram, periodMatrix } = plain;
    expect(difference(gramOf(periodMatrix), exactGram)).toBeLessThan(1e-12);
    const { re, im } = holomorphicPeriods(periodMatrix, { re: [1, -2, 0.5], im: [0.25, 0, 3] });
    expect(difference([hodgeStar(exactGram, re)], [im])).toBeLessThan(1e-12);
  });

  it.each([3, 33])('have their true energies in the Gram matrix, settled or not, at genus %i', (genus) => {
    const { closed, cocycles } = structureOf(pretzel(genus, 0));
    const diffusion = prepareDiffusion(closed, context);
    const settled = diffuse(diffusion, cocycles, context);
    const unsettled = { cocycles, potentials: settled.potentials.map((value, i) => value + (i % 97 ? 0 : 0.1)) };
    for (const forms of [settled, unsettled]) {
      const values = settled.gram.map((_, k) => combineForms(closed, forms, unit(2 * genus, k)));
      const products = values.map((p) =>
        values.map((q) => p.reduce((sum, x, h) => sum + diffusion.weights[h] * x * q[h], 0)),
      );
      expect(difference(gramMatrix(diffusion, forms, context), products)).toBeLessThan(1e-9);
    }
  });

  it('are alike on both sheets where symmetric, and then their stars vanish along the boundary', () => {
    const open = surfaceOf(withoutFaces(lopsided(torus(24, 12)), [0, 300]));
    const structure = conformalStructure(open, {}, context);
    const { symmetricForms } = structure.double;
    expect([structure.genus, symmetricForms.length]).toEqual([3, 3]);
    const energies = new Matrix(symmetricForms).mmul(structure.exactGram).mmul(new Matrix(symmetricForms).transpose());
    expect(Math.min(...new EigenvalueDecomposition(energies).realEigenvalues)).toBeGreaterThan(0.01);
    const count = open.triangles.length;
    for (const periods of symmetricForms) {
      const form = combineForms(structure.closed, structure, periods);
      expect(largest(form.map((value, h) => value + form[mirrorHalfedge(count, h)]))).toBeLessThan(1e-10);
      const star = harmonicForm(structure, hodgeStar(structure.exactGram, periods));
      expect(star).toHaveLength(count);
      expect(largest(boundaryLoops(open).map((loop) => Array.from(loop, (h) => star[h])))).toBeLessThan(1e-10);
    }
  });
});

describe('the error bound', () => {
  it('is the largest ln v over the eigenvalues ±iv of J⁻¹ G, at any genus', () => {
    for (const genus of [2, 60]) {
      const { gram, errorBound } = structureOf(lopsided(pretzel(genus, 0)));
      const star = gram.map((_, k) => hodgeStar(gram, unit(2 * genus, k)));
      const exact = Math.log(largest(new EigenvalueDecomposition(star).imaginaryEigenvalues));
      expect(errorBound).toBeGreaterThan(exact);
      expect(errorBound).toBeLessThan(1.001 * exact);
    }
  });

  it('holds against a copy split at its midpoints, and shrinks with it', () => {
    const shape = lopsided(pretzel(2, 1));
    const [coarse, fine] = [structureOf(shape), structureOf(subdivide(shape, 2))];
    expect(fine.errorBound).toBeLessThan(coarse.errorBound / 8);
    expect(energyDistance(coarse.periodMatrix, fine.periodMatrix) + fine.errorBound).toBeLessThan(coarse.errorBound);
  });

  it.each([1e-3, 1e-5, 1e-6])('holds on needles and caps of height %d', (height) => {
    for (const re of [0, -0.5, 0.37]) {
      const { periodMatrix, errorBound } = conformalStructure(flatTorus(re, height, 6), {}, context);
      // Rounding the lengths has moved the height, so take it from the area that they do enclose.
      const [b, c] = [Math.hypot(re, height), Math.hypot(1 + re, height)].sort((p, q) => q - p);
      const [p, q, r] = [1, b, c].sort((x, y) => y - x);
      const im = Math.sqrt((p + (q + r)) * (r - (p - q)) * (r + (p - q)) * (p + (q - r))) / 2;
      const [least] = leastEnergies(gramOf(periodMatrix), 1);
      const lattice = [...Array(101).keys()].map((n) => ((n * re - Math.round(n * re)) ** 2 + (n * im) ** 2) / im);
      expect(Math.abs(Math.log(least / Math.min(...lattice.slice(1))))).toBeLessThan(errorBound);
      expect(errorBound).toBeLessThan((1000 * Number.EPSILON) / height ** 2);
    }
  });

  it('reports energies that are not positive', () => {
    expect(() => periodsFromGram([unit(2, 1), unit(2, 0)], context)).toThrow(/rounding/);
  });
});

describe('refining to a tolerance', () => {
  const blocks = pretzel(2, 0);

  it('gets there on sharp saddles with far fewer faces than even splitting', () => {
    const even = structureOf(subdivide(blocks, 4));
    const refined = structureOf(blocks, { tolerance: even.errorBound });
    expect(refined.toleranceReached).toBe(true);
    expect(refined.errorBound).toBeLessThanOrEqual(even.errorBound);
    expect(refined.solvedFaces).toBeLessThan(even.solvedFaces / 2);
    expect(energyDistance(refined.periodMatrix, even.periodMatrix)).toBeLessThan(2 * even.errorBound);
    const coarse = structureOf(blocks);
    expect(distance(coarse.periodMatrix, refined.periodMatrix)).toBeLessThan(coarse.errorBound - refined.errorBound);
  });

  it('grades towards saddles, so that the bound falls as one over the faces', () => {
    // Even splitting beside corners of 450° would make this product grow by 58% from the first to the second.
    const [first, second] = [5e-3, 5e-4].map((tolerance) => structureOf(blocks, { tolerance }));
    expect((second.errorBound * second.solvedFaces) / (first.errorBound * first.solvedFaces)).toBeLessThan(1.2);
  });

  it('finds the modulus of a disk with a pinhole from one ring of needles', () => {
    const { periodMatrix, errorBound } = structureOf(flatRing(24, 1, 1, 1e-6), { tolerance: 0.01, maxFaces: 40_000 });
    expect(errorBound).toBeLessThanOrEqual(0.01);
    expect(energyDistance(periodMatrix, { re: [[0]], im: [[Math.log(1e6) / Math.PI]] })).toBeLessThan(errorBound);
  });

  it('says where a size limit or rounding stops it', () => {
    const warnings = [];
    const capped = conformalStructure(surfaceOf(blocks), { tolerance: 1e-6, maxFaces: 1000 }, serialContext(warnings));
    expect(capped).toMatchObject({ toleranceReached: false, solvedFaces: 1000 });
    const flat = conformalStructure(flatTorus(0.1, 1, 4), { tolerance: 1e-20 }, serialContext(warnings));
    expect(flat.solvedFaces).toBeLessThan(10_000);
    expect(warnings).toEqual([expect.stringContaining('size limit of 1000'), expect.stringContaining('rounding')]);
    expect(warnings[0]).toContain(capped.errorBound.toPrecision(3));
  });

  it.each([0, -1, NaN])('refuses the tolerance %d', (tolerance) => {
    expect(() => structureOf(blocks, { tolerance })).toThrow(/positive/);
  });
});

it('refuses a genus past the limit', () => {
  const sieve = voxels([51, 51, 1], (x, y) => x % 2 === 0 || y % 2 === 0);
  expect(() => structureOf(sieve)).toThrow(new RegExp(`genus 625.*up to genus ${MAX_GENUS}`));
});
