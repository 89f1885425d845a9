import { describe, expect, test } from 'vitest';
import { serialContext } from '../../../workers/core/context.js';
import { pointAt } from '../../../workers/linalg/three-dimensions.js';
import type { SphereQuality } from '../../../workers/maps/quality/figures.js';
import { measureSphere } from '../../../workers/maps/quality/sphere-quality.js';
import { sphereLayout, type SphereLayout, type SphereOptions } from '../../../workers/maps/sphere/sphere-layout.js';
import { repairMesh } from '../../../workers/mesh/repair/repair.js';
import { creature, tube } from '../../support/limbs.js';
import { disguise, grid, mapPoints, polygonsOf, sphere, torus } from '../../support/shapes.js';

interface Mesh {
  positions: Float64Array;
  triangles: Int32Array;
}

type Mapped = SphereLayout & SphereQuality & { warnings: string[]; energies: number[] };

function mapToSphere(mesh: Mesh, options: SphereOptions = { method: 'direct' }): Mapped {
  const [warnings, energies]: [string[], number[]] = [[], []];
  const sample = (series: string, value: number): void => void (series === 'Harmonic energy' && energies.push(value));
  const context = { ...serialContext(warnings), sample };
  const layout = sphereLayout(repairMesh(polygonsOf(mesh), {}, context), options, context);
  return { ...layout, ...measureSphere(polygonsOf(mesh), layout.positions), warnings, energies };
}

function farthest(first: Float64Array, second: Float64Array): number {
  return first.reduce((most, value, at) => Math.max(most, Math.abs(value - second[at])), 0);
}

function expectOneToOneAndCentred(map: Mapped): void {
  expect(map).toMatchObject({ converged: true, flipped: 0, degree: 1, warnings: [] });
  expect(map.offCentre).toBeLessThan(1e-8);
  expect(map.offSphere).toBeLessThan(1e-14);
}

const egg = (levels: number): Mesh =>
  mapPoints(sphere(levels), (x: number, y: number, z: number) => [x * (1 + 0.2 * z), 0.8 * y, 1.5 * z]);

describe('the direct method', () => {
  test('maps a round sphere to itself', () => {
    const ball = sphere(4);
    expect(farthest(mapToSphere(ball).positions, ball.positions)).toBeLessThan(0.005);
  });

  test('halves its angle distortion as the edges halve', () => {
    const [coarse, fine] = [3, 4].map((levels) => mapToSphere(egg(levels)).angle - 1);
    expect(fine / coarse).toBeLessThan(0.6);
  });

  test("gives a cylinder Mercator's latitudes", () => {
    const [around, along, length] = [32, 20, 4];
    const { positions } = mapToSphere(tube(length, around, along));
    for (let ring = 5; ring <= 15; ring++) {
      expect(Math.abs(Math.atanh(positions[3 * ring + 2]) - length * (ring / along - 0.5))).toBeLessThan(0.02);
    }
  });

  test.each<[string, Mesh]>([
    ['a body with limbs', creature()],
    ['a tube whose ends would shrink past the digits of a double', tube(120, 6, 120)],
    ['a tube of needles', tube(30, 24, 4)],
    ['a cube of twelve triangles', sphere(0)],
  ])('is one-to-one and centred on %s', (_, mesh) => {
    expectOneToOneAndCentred(mapToSphere(mesh));
  });

  test('turns with the mesh, whatever its scale and numbering', () => {
    const [mesh, copy] = [egg(3), disguise(egg(3))];
    const [map, other] = [mapToSphere(mesh).positions, mapToSphere(copy).positions];
    const origin = copy.move(0, 0, 0);
    for (let v = 0; v < map.length / 3; v++) {
      const turned = copy.move(...pointAt(map, v)).map((value, k) => value - origin[k]);
      const miss = pointAt(other, copy.newNumbers[v]).map((value, k) => value - turned[k] / Math.hypot(...turned));
      expect(Math.hypot(...miss)).toBeLessThan(0.01);
    }
  });

  test('leaves holes open: a zone of the sphere stays about as large', () => {
    const point = (s: number, t: number): number[] => {
      const [longitude, latitude] = [2 * Math.PI * s, 2 * t - 1];
      return [Math.cos(latitude) * Math.cos(longitude), Math.cos(latitude) * Math.sin(longitude), Math.sin(latitude)];
    };
    const map = mapToSphere(grid(48, 16, point, { wrapS: true }));
    expect(map).toMatchObject({ converged: true, flipped: 0 });
    expect(map.degree).toBeCloseTo(Math.sin(1), 1);
    expect(map.angle).toBeLessThan(1.05);
  });

  test('refuses a handle', () => {
    expect(() => mapToSphere(torus(8, 4))).toThrow(/genus 1/);
  });
});

describe("the paper's descent", () => {
  test('lowers the energy to that of a conformal map, and ends where the direct method does', () => {
    const map = mapToSphere(egg(4), { method: 'paper' });
    expectOneToOneAndCentred(map);
    expect(map.energies).toEqual(map.energies.toSorted((a, b) => b - a));
    // With k = cot α + cot β, a conformal map's energy is four times the area of its image.
    expect(map.energies[map.energies.length - 1] / (16 * Math.PI)).toBeCloseTo(1, 1);
    expect(farthest(map.positions, mapToSphere(egg(4)).positions)).toBeLessThan(0.02);
  });

  test('says that it has not converged where the step is too long', () => {
    const map = mapToSphere(egg(2), { method: 'paper', step: 5 });
    expect(map.converged).toBe(false);
    expect(map.warnings).toEqual([expect.stringMatching(/step is too long/)]);
  });

  test('does not take a folded map for a converged one', () => {
    const map = mapToSphere(creature(), { method: 'paper', threshold: 1e3 });
    expect(map.converged).toBe(false);
    expect(map.warnings).toEqual([expect.stringMatching(/not one-to-one/)]);
  });

  test('does not take the small changes of a tiny step for converging, though nothing folds', () => {
    expect(mapToSphere(egg(1), { method: 'paper', step: 1e-9 })).toMatchObject({ converged: false, flipped: 0 });
  });

  test.each([{ step: 0 }, { threshold: NaN }])('refuses %o', (options) => {
    expect(() => mapToSphere(sphere(1), { method: 'paper', ...options })).toThrow(/above 0/);
  });
});
