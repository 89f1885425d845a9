import { expect, it } from 'vitest';
import { serialContext } from '../../workers/core/context.js';
import { seededRandom } from '../../workers/core/random.js';
import { IntrinsicTriangulation } from '../../workers/mesh/intrinsic-triangulation.js';
import { angleDefects, cotanWeights, surfaceArea } from '../../workers/mesh/metric.js';
import { next } from '../../workers/mesh/surface.js';
import { integrateCocycles } from '../../workers/topology/cocycles.js';
import { computeHomology, dualCocycles } from '../../workers/topology/homology.js';
import { mapPoints, pretzel, surfaceOf } from '../support/shapes.js';

const context = serialContext();

it.each([0, 400])(
  'stays the same surface, Delaunay and with closed cocycles, through flips and %i splits',
  (splits) => {
    const random = seededRandom(3);
    const spiky = (x, y, z) => [30 * x + 20 * y * random(), y + 0.4 * random(), z + 40 * random() ** 9];
    const given = surfaceOf(mapPoints(pretzel(2, 1), spiky));
    const mesh = new IntrinsicTriangulation(given);
    mesh.makeDelaunay(context);
    expect(mesh.twins.some((twin, h) => twin === next(h))).toBe(true);
    mesh.reserve(mesh.halfedgeCount / 3 + 2 * splits);
    for (let i = 0; i < splits; i++) {
      const selfGlued = mesh.surface().twins.findIndex((twin, h) => (i % 2 ? twin === next(h) : next(twin) === h));
      mesh.splitEdge(selfGlued >= 0 ? selfGlued : Math.floor(random() * mesh.halfedgeCount));
    }

    const surface = mesh.surface();
    const { twins, triangles, lengths } = surface;
    expect(
      twins.every((t, h) => twins[t] === h && triangles[t] === triangles[next(h)] && lengths[t] === lengths[h]),
    ).toBe(true);
    expect(surfaceArea(surface) / surfaceArea(given)).toBeCloseTo(1, 9);
    const givenDefects = angleDefects(given);
    expect(
      Math.max(...angleDefects(surface).map((defect, v) => Math.abs(defect - (givenDefects[v] ?? 0)))),
    ).toBeLessThan(1e-7);
    const weights = cotanWeights(surface);
    expect(Math.min(...weights.map((weight, h) => weight + weights[twins[h]]))).toBeGreaterThan(-1e-7);

    const cocycles = mesh.routes.carry(dualCocycles(given, computeHomology(given, context)), twins.length);
    const vanishes = (walk) => integrateCocycles(cocycles, walk).every((sum) => sum === 0);
    expect(twins.every((twin, h) => vanishes([h, twin]) && vanishes([h, next(h), next(next(h))]))).toBe(true);
    expect(new Set(cocycles.columns).size).toBe(4);
  },
);
