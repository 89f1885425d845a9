import { describe, expect, it } from 'vitest';
import { serialContext } from '../../../workers/core/context.js';
import { seededRandom } from '../../../workers/core/random.js';
import { changeBasis } from '../../../workers/forms/change-basis.js';
import { basisMaps } from '../../../workers/maps/global/basis-maps.js';
import { DEFAULT_LAYOUT_OPTIONS } from '../../../workers/maps/layout.js';
import { faceArea, halfedgeLengths } from '../../../workers/mesh/metric.js';
import { disguise, flatRing, grid, hill, pretzel, sphere, torus, voxels } from '../../support/shapes.js';
import {
  largestDifference,
  lopsidedPretzel,
  open,
  orderSum,
  quadsOf,
  sideBySide,
  uvArea,
  withoutFaces,
} from './support.js';

const genusTwo = open(lopsidedPretzel(2));
const genusThree = open(lopsidedPretzel(3));

describe('closed surfaces', () => {
  it('unrolls a torus of revolution to a rectangle of sides 1 and r / √(R² - r²), with an error of first order', () => {
    const [coarse, fine] = [24, 48].map((cells) => open(torus(2 * cells, cells)).lay('global'));
    expect(fine).toMatchObject({ islands: 1, flipped: 0, overlap: 0, zeros: [], inUnitSquare: true, warnings: [] });
    expect(fine.fill).toBeCloseTo(1 / Math.sqrt(3), 2);
    expect((coarse.angle - 1) / (fine.angle - 1)).toBeCloseTo(2, 1);
  });

  it.each([2, 3, 5])('gives genus %i one island, pure shifts, no fold and 2g - 2 zeros', (genus) => {
    const map = open(pretzel(genus)).lay('global');
    expect(map).toMatchObject({ islands: 1, flipped: 0, inUnitSquare: true, warnings: [] });
    expect(map.shiftError).toBeLessThan(1e-12);
    expect(map.angle).toBeLessThan(1.2);
    expect(orderSum(map.zeros)).toBe(2 * genus - 2);
  });

  it('reports as zeros just the vertices that the map winds round more than once', () => {
    const { cornerUvs: uvs, zeros } = genusThree.lay('global');
    const turns = new Float64Array(genusThree.source.positions.length / 3);
    genusThree.source.corners.forEach((vertex, c) => {
      const [a, b] = [1, 2]
        .map((k) => c - (c % 3) + ((c + k) % 3))
        .map((o) => [0, 1].map((k) => uvs[2 * o + k] - uvs[2 * c + k]));
      turns[vertex] += Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]) / (2 * Math.PI);
    });
    const wound = Array.from(turns, (count, vertex) => ({ vertex, order: Math.round(count) - 1 }));
    expect(zeros.toSorted((a, b) => a.vertex - b.vertex)).toEqual(wound.filter(({ order }) => order !== 0));
  });

  it('keeps quads whole and unfolded, even on a few cubes', () => {
    const map = open(quadsOf(voxels([9, 6, 2], (x, y) => ![2, 6].includes(x) || y < 2 || y > 3))).lay('global');
    expect(map).toMatchObject({ islands: 1, flipped: 0 });
    expect(map.shiftError).toBeLessThan(1e-12);
    expect(orderSum(map.zeros)).toBe(2);
  });
});

describe('the most even form', () => {
  it('is more even than random forms, and than those next to it', () => {
    const { lay } = open(lopsidedPretzel(3, 3));
    const best = lay('global');
    const random = seededRandom(5);
    for (const reach of [0.3, 0.3, 0.3, 1, 100, 100]) {
      const coefficients = best.coefficients.map((pair) => pair.map((part) => part + reach * (2 * random() - 1)));
      expect(lay('global', { coefficients }).areaSpread).toBeGreaterThan(best.areaSpread);
    }
  });

  it('gives the same UVs in another homology basis', () => {
    const symplectic = [
      [1, 2, 0, 0],
      [0, 0, -2, 1],
      [3, 6, 1, 0],
      [0, -1, 0, 0],
    ];
    const plain = genusTwo.lay('global');
    const changed = genusTwo.lay('global', {}, (i) => changeBasis(genusTwo.structureOf(i), symplectic));
    expect(largestDifference(plain.coefficients.flat(), changed.coefficients.flat())).toBeGreaterThan(0.1);
    expect(largestDifference(plain.cornerUvs, changed.cornerUvs)).toBeLessThan(1e-6);
  });

  it('is as even on a turned, scaled and renumbered copy', () => {
    const copy = open(disguise(lopsidedPretzel(3))).lay('global');
    expect(copy.areaSpread).toBeCloseTo(genusThree.lay('global').areaSpread, 1);
  });
});

describe('steering', () => {
  it('gives the same map again from the coefficients that it reports, at any scale', () => {
    const chosen = genusTwo.lay('global');
    const coefficients = chosen.coefficients.map((pair) => pair.map((part) => 1e300 * part));
    expect(largestDifference(genusTwo.lay('global', { coefficients }).cornerUvs, chosen.cornerUvs)).toBeLessThan(1e-8);
  });

  it('puts pinned zeros on their very vertices', () => {
    const degrees = new Int32Array(genusThree.source.positions.length / 3);
    for (const vertex of genusThree.source.corners) degrees[vertex]++;
    const roomy = [...degrees.keys()].filter((vertex) => degrees[vertex] >= 5);
    const random = seededRandom(2);
    let apart = 0;
    for (let trial = 0; trial < 10; trial++) {
      const zeros = [0, 1].map(() => roomy[Math.floor(random() * roomy.length)]);
      const map = genusThree.lay('global', { zeros });
      expect(map.zeros.map(({ vertex }) => vertex)).toEqual(expect.arrayContaining(zeros));
      expect(map.flipped).toBe(0);
      expect(orderSum(map.zeros)).toBe(4);
      // The form itself vanishes there, so seating the zeros costs next to nothing. But two pins on one handle leave
      // it less of the form than the mesh's own error, and there the untangling has to lay the zeros out.
      const [first, second] = zeros.map((vertex) => Math.floor(genusThree.source.positions[3 * vertex] / 3));
      if (first === second) continue;
      expect(map.angle).toBeLessThan(genusThree.lay('global', { coefficients: map.coefficients }).angle + 0.02);
      apart++;
    }
    expect(apart).toBeGreaterThan(4);
  });

  it('says so where a vertex has too few triangles for a zero', () => {
    const { corners } = genusTwo.source;
    const cramped = corners.find((vertex) => corners.filter((other) => other === vertex).length <= 4);
    expect(genusTwo.lay('global', { zeros: [cramped] }).warnings.join()).toContain(
      `pinned to vertex ${cramped} lies near`,
    );
  });

  it.each([
    ['alone', () => genusTwo],
    ['among others', () => open(sideBySide(lopsidedPretzel(2), hill(), sphere(2)))],
  ])('mixes the basis maps of a piece %s to where the layout lands', (_, opened) => {
    const { mesh, structureOf, lay } = opened();
    const coefficients = [
      [0.7, -0.2],
      [-0.3, 1.1],
    ];
    const { triangles, maps, area, block } = basisMaps(mesh, DEFAULT_LAYOUT_OPTIONS, structureOf, serialContext());
    const mixed = new Float64Array(2 * triangles.length);
    triangles.forEach((v, h) => {
      coefficients.forEach(([re, im], j) => {
        mixed[2 * h] += re * maps[j][2 * v] - im * maps[j][2 * v + 1];
        mixed[2 * h + 1] += im * maps[j][2 * v] + re * maps[j][2 * v + 1];
      });
    });
    const scale = Math.sqrt(area / mesh.pieces[0].sourceFaces.reduce((sum, _, f) => sum + uvArea(mixed, f), 0));
    const parts = [0, 1].map((k) => mixed.filter((_, i) => i % 2 === k).map((x) => scale * x));
    const low = parts.map((part) => Math.min(...part));
    const [w, h] = parts.map((part, k) => Math.max(...part) - low[k]);
    const side = Math.min(Math.max(w + block[0], h, block[1]), Math.max(w, block[0], h + block[1]));
    const { cornerUvs } = lay('global', { coefficients });
    const landed = mesh.pieces[0].sourceCorners.filter((corner, at) =>
      [0, 1].every((k) => Math.abs((parts[k][at] - low[k]) / side - cornerUvs[2 * corner + k]) < 1e-4),
    );
    expect(landed.length / triangles.length).toBeGreaterThan(0.95);
  });

  it.each([
    [{ zeros: [1e6] }, /no vertex 1000000 for a zero/],
    [{ punctures: [-1] }, /no vertex -1 for a puncture/],
    [{ punctures: [0.5] }, /no vertex 0.5/],
    [{ zeros: [3, 3] }, /given twice/],
    [{ zeros: [3, 4] }, /at most 1 of its zeros/],
    [{ zeros: [3], punctures: [3, 40] }, /on a boundary or a puncture/],
    [
      {
        zeros: [3],
        coefficients: [
          [1, 0],
          [0, 1],
        ],
      },
      /either the coefficients or the zeros/,
    ],
    [{ coefficients: [[1, 0]] }, /takes 2 complex coefficients/],
    [
      {
        coefficients: [
          [0, 0],
          [0, 0],
        ],
      },
      /All coefficients are zero/,
    ],
    [
      {
        coefficients: [
          [NaN, 0],
          [0, 1],
        ],
      },
      /finite/,
    ],
    [{ punctures: Array.from(genusTwo.source.corners.subarray(0, 3)) }, /no room for a puncture/],
    [{ repeats: 0 }, /repeats must be above 0/],
    [{ repeats: NaN }, /repeats must be above 0/],
  ])('refuses %j', (options, message) => {
    expect(() => genusTwo.lay('tile', options)).toThrow(
      expect.objectContaining({ code: 'bad-option', message: expect.stringMatching(message) }),
    );
  });

  it('refuses coefficients where there are no forms', () => {
    expect(() => open(hill()).lay('global', { coefficients: [[1, 0]] })).toThrow(/no holomorphic forms/);
  });
});

describe('open surfaces', () => {
  it('maps a flat ring by the logarithm, with level boundaries', () => {
    const { source, lay } = open(flatRing(96, 12));
    const { cornerUvs, fill } = lay('global');
    expect(fill).toBeCloseTo(Math.LN2 / (2 * Math.PI), 3);
    const logs = Array.from(source.corners, (v) =>
      Math.log2(Math.hypot(...source.positions.subarray(3 * v, 3 * v + 3))),
    );
    const heights = logs.map((_, c) => Math.abs(cornerUvs[2 * c + 1] - cornerUvs[1]) / fill);
    expect(largestDifference(logs, heights)).toBeLessThan(1e-3);
  });

  it('unrolls a developable disk exactly, and upright', () => {
    const map = open(grid(12, 6, (s, t) => [Math.sin(2 * s), t, Math.cos(2 * s)])).lay('global');
    expect(map).toMatchObject({ angle: 1, seamLength: 0, zeros: [] });
    expect(map.areaSpread).toBeLessThan(1e-6);
    expect(map.fill).toBeCloseTo(0.5, 2);
  });

  it('finds the zero between two holes in a plate', () => {
    const plate = grid(40, 20, (s, t) => [4 * s - 2, 2 * t - 1, 0]);
    const { source, lay } = open(withoutFaces(plate, (x, y) => Math.abs(Math.abs(x) - 1) < 0.3 && Math.abs(y) < 0.3));
    const middle = 20 * 21 + 10;
    expect([...source.positions.subarray(3 * middle, 3 * middle + 3)]).toEqual([0, 0, 0]);
    const map = lay('global', { zeros: [middle] });
    expect(map).toMatchObject({ islands: 1, flipped: 0, zeros: [{ vertex: middle, order: 1 }] });
    expect(map.shiftError).toBeLessThan(1e-12);
  });
});

describe('several pieces', () => {
  it('lays them side by side at one density', () => {
    const shapes = [torus(), hill(), sphere(3), flatRing(), hill(1)];
    const joined = sideBySide(...shapes);
    const map = open(joined).lay('global');
    expect(map).toMatchObject({ islands: 5, flipped: 0, overlap: 0, inUnitSquare: true });
    const lengths = halfedgeLengths(joined.positions, joined.triangles);
    let face = 0;
    const densities = shapes.map(({ triangles }) => {
      let [flat, area] = [0, 0];
      for (const end = face + triangles.length / 3; face < end; face++) {
        flat += uvArea(map.cornerUvs, face);
        area += faceArea(lengths, face);
      }
      return flat / area;
    });
    for (const density of densities) expect(density / densities[0]).toBeCloseTo(1, 8);
  });

  it.each(['global', 'tile'])('maps the smallest mesh of each kind in the %s layout', (layout) => {
    const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
    const triangle = { positions: points.subarray(0, 9), triangles: Int32Array.of(0, 1, 2) };
    const tetrahedron = { positions: points, triangles: Int32Array.of(0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3) };
    const cube = voxels([1, 1, 1], () => true);
    for (const shape of [triangle, tetrahedron, cube, quadsOf(cube), torus(3, 3), flatRing(3, 1), pretzel(2, 0)]) {
      for (const punctures of [[], 'auto']) {
        expect(open(shape).lay(layout, { punctures })).toMatchObject({ unmapped: 0, flipped: 0, islands: 1 });
      }
    }
  });
});
