import { describe, expect, test } from 'vitest';
import { parseLandmarks } from '../../workers/analysis/match/landmarks.js';
import { matchMeshes, type Match } from '../../workers/analysis/match/match-meshes.js';
import { serialContext } from '../../workers/core/context.js';
import { pointAt } from '../../workers/linalg/three-dimensions.js';
import type { VertexPair } from '../../workers/maps/layout.js';
import { creature, curl, tube } from '../support/limbs.js';
import { disguise, flatRing, hill, mapPoints, pretzel, sphere, subdivide, torus } from '../support/shapes.js';
import { modelOf, sideBySide } from './models.js';

interface Mesh {
  positions: Float64Array;
  triangles: Int32Array;
}

function match(a: Mesh, b: Mesh, landmarks: VertexPair[] = []): Match & { warnings: string[] } {
  const warnings: string[] = [];
  return { ...matchMeshes(modelOf(a).mesh, modelOf(b).mesh, { landmarks }, serialContext(warnings)), warnings };
}

/** As a share of the diagonal of the true points' bounding box. */
function meanError(found: Float64Array, truth: Float64Array): number {
  const extents = [0, 1, 2].map((k) => {
    const values = truth.filter((_, at) => at % 3 === k);
    return Math.max(...values) - Math.min(...values);
  });
  let sum = 0;
  for (let v = 0; v < truth.length / 3; v++) {
    sum += Math.hypot(...pointAt(found, v).map((value, k) => value - truth[3 * v + k]));
  }
  return sum / (truth.length / 3) / Math.hypot(...extents);
}

/** Matches a mesh to a disguised copy of its image, which starts with the mesh's own vertices in their order. */
function matchToImage(mesh: Mesh, image: Mesh, marked: number[] = []): ReturnType<typeof match> & { error: number } {
  const copy = disguise(image, 7);
  const landmarks = marked.map((v): VertexPair => [v, copy.newNumbers[v]]);
  const result = match(mesh, copy, landmarks);
  const truth = mapPoints(image, copy.move).positions.slice(0, mesh.positions.length);
  return { ...result, error: meanError(result.forward.positions, truth) };
}

/** Takes away every symmetry. */
function lopsided(mesh: Mesh, amount = 1): Mesh {
  return mapPoints(mesh, (x: number, y: number, z: number) => [
    x + 0.1 * amount * Math.sin(y + 2 * z),
    y * (1 + 0.05 * amount * x),
    z + 0.15 * amount * Math.sin(x + 0.5 * y + 1),
  ]);
}

describe('a split, turned, scaled and renumbered copy is matched exactly', () => {
  test.each<[string, Mesh]>([
    ['genus 0 with limbs', creature(8)],
    ['genus 1', lopsided(torus(24, 12))],
    ['genus 2', lopsided(pretzel(2, 1))],
    ['genus 3, all but symmetric', lopsided(pretzel(3, 1), 0.02)],
    ['a disk', lopsided(hill(12))],
    ['a flat disk', mapPoints(hill(12), (x: number, y: number) => [2 * x, y * (1 + x), 0])],
    ['a ring', lopsided(flatRing(32, 4))],
  ])('%s', (_, mesh) => {
    const { error, distortion, warnings } = matchToImage(mesh, subdivide(mesh));
    expect(error).toBeLessThan(1e-5);
    expect(distortion.angle).toBeCloseTo(1, 3);
    expect(distortion.areaSpread).toBeCloseTo(0, 3);
    expect(distortion.flipped).toBe(0);
    expect(warnings).toEqual([]);
  });
});

test('of all its symmetries, a surface is matched to itself by the identity', () => {
  for (const mesh of [sphere(2), torus(16, 8)]) {
    expect(meanError(match(mesh, mesh).forward.positions, mesh.positions)).toBeLessThan(1e-9);
  }
});

test('thin limbs are followed into another pose', () => {
  const mesh = creature(12, 2);
  const { error, distortion } = matchToImage(mesh, curl(mesh, 5, 6));
  expect(error).toBeLessThan(0.01);
  expect(distortion.flippedShare).toBeLessThan(0.001);
});

test('genus 2 inverted in a sphere is matched by a conformal map', () => {
  const mesh = lopsided(pretzel(2));
  const inverted = mapPoints(mesh, (x: number, y: number, z: number) => {
    const squared = (x + 2) ** 2 + (y + 1) ** 2 + (z + 2) ** 2;
    return [-(x + 2) / squared, (y + 1) / squared, (z + 2) / squared];
  });
  // Every surface of genus 2 has a conformal half turn, so one landmark must choose between two maps.
  const { error, distortion } = matchToImage(mesh, inverted, [0]);
  expect(error).toBeLessThan(0.005);
  expect(distortion.angle).toBeLessThan(1.05);
  expect(distortion.areaSpread).toBeGreaterThan(0.5);
});

test('unlike shapes are matched without folds, and every point lies on the other surface', () => {
  const [a, b] = [creature(4), sphere(4)];
  const { forward, distortion } = match(a, b);
  expect(distortion.flipped).toBe(0);
  for (let v = 0; v < forward.faces.length; v++) {
    expect(Math.hypot(...pointAt(forward.positions, v))).toBeCloseTo(1, 2);
    expect(pointAt(forward.corners, v).map((corner) => Math.floor(corner / 3))).toEqual(
      Array(3).fill(forward.faces[v]),
    );
    expect(pointAt(forward.weights, v).reduce((sum, weight) => sum + weight)).toBeCloseTo(1, 12);
  }
});

test("a disk's boundary goes to the other's boundary", () => {
  const [a, b] = [hill(12, 0.5), mapPoints(hill(15), (x: number, y: number) => [1.5 * x, y, 0])];
  const { positions } = match(a, b).forward;
  for (let v = 0; v < positions.length / 3; v++) {
    if (!pointAt(a.positions, v).slice(0, 2).some(Number.isInteger)) continue;
    const [x, y] = pointAt(positions, v);
    expect(Math.min(x, 1.5 - x, y, 1 - y)).toBeCloseTo(0, 9);
  }
});

test('the distortion is that of the map: a sheet stretched along one side', () => {
  const sheet = hill(4, 0);
  const stretched = mapPoints(sheet, (x: number, y: number) => [1.5 * x, y, 0]);
  const everyVertex = Array.from({ length: 25 }, (_, v): VertexPair => [v, v]);
  const { distortion } = match(sheet, stretched, everyVertex);
  expect(distortion.angle).toBeCloseTo(1.5, 3);
  expect(distortion.areaSpread).toBeCloseTo(0, 3);
});

test('each piece finds its partner, also among pieces that are alike', () => {
  const pebble = (amount: number): Mesh => lopsided(sphere(2), amount);
  const mesh = sideBySide(lopsided(torus(16, 8)), pebble(3), pebble(3.1));
  const { matchedPieces, error } = matchToImage(mesh, mesh);
  expect(matchedPieces).toBe(3);
  expect(error).toBeLessThan(1e-5);
});

describe('landmarks', () => {
  test.each<[string, Mesh, number[]]>([
    ['a round sphere', sphere(3), [0, 1, 2]],
    ['a torus of revolution', torus(24, 12), [2, 100]],
    ['a symmetric pretzel', pretzel(2, 1), [0]],
    ['a square hill', hill(12), [0]],
  ])('pick one of the symmetries of %s', (_, mesh, marked) => {
    expect(matchToImage(mesh, mesh, marked).error).toBeLessThan(1e-4);
  });

  test('are met exactly, even against the shape', () => {
    const mesh = tube(4, 12, 12);
    const { positions } = match(mesh, mesh, [
      [3, 5],
      [80, 80],
    ]).forward;
    expect(pointAt(positions, 3)).toEqual(pointAt(mesh.positions, 5));
    expect(pointAt(positions, 80)).toEqual(pointAt(mesh.positions, 80));
  });

  test('are refused where they name no vertex, or contradict each other', () => {
    const mesh = sphere(1);
    expect(() => match(mesh, mesh, [[0, 26]])).toThrow(/vertex 26 of B.*0 to 25/);
    expect(() =>
      match(mesh, mesh, [
        [0, 1],
        [0, 2],
      ]),
    ).toThrow(/0 2 contradicts/);
  });

  test('are read from lines or from JSON, and a wrong line is named', () => {
    const parse = (text: string): VertexPair[] => parseLandmarks(new TextEncoder().encode(text));
    for (const text of ['1 2\n30 4 # nose\n', 'a,b\r\n1,2\r\n30,4', '[[1, 2], [30, 4]]']) {
      expect(parse(text).join(';')).toBe('1,2;30,4');
    }
    expect(() => parse('1 2\n3 4 5')).toThrow(/Line 2/);
    expect(() => parse('# nothing')).toThrow(/no landmarks/);
  });
});

test('unequal topology is refused, with both topologies named', () => {
  expect(() => match(sphere(1), torus(8, 4))).toThrow(/A is closed with genus 0, but B is closed with genus 1/);
  expect(() => match(hill(4), sphere(1))).toThrow(/A has genus 0 and 1 boundary, but B is closed/);
});
