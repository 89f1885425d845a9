import { describe, expect, it } from 'vitest';
import { serialContext } from '../../workers/core/context.js';
import { doubleCover } from '../../workers/mesh/double-cover.js';
import { cornerAngle, halfedgeLengths } from '../../workers/mesh/metric.js';
import { connectTriangles, next, outgoingHalfedges, topologyOf } from '../../workers/mesh/surface.js';
import { levelAt, loopsAt, ProgressiveCursor } from '../../workers/topology/progressive-cursor.js';
import { ancestorsAt, simplify } from '../../workers/topology/progressive-mesh.js';
import { squareTiled } from '../support/flat-surfaces.js';
import { disguise, flatRing, grid, hill, pretzel, sphere, surfaceOf, torus } from '../support/shapes.js';

const context = serialContext();
const simplicial = {
  sphere: surfaceOf(sphere(2)),
  pretzel: surfaceOf(disguise(pretzel(3, 1))),
  disk: surfaceOf(hill(9)),
  ring: surfaceOf(disguise(flatRing(20, 4))),
  strip: surfaceOf(grid(30, 1, (s, t) => [s, t, 0])),
};
const meshes = {
  ...simplicial,
  'doubled disk': doubleCover(simplicial.disk),
  'doubled strip': doubleCover(simplicial.strip),
  'tiling by lengths': squareTiled('1R-2L 2R-1L 3R-4L 4R-3L 2T-3B 3T-2B 1T-4T 1B-4B', 2),
};

describe('the progressive mesh', () => {
  it.each(Object.keys(meshes))('keeps the topology of a %s through every split, and restores it exactly', (name) => {
    const mesh = meshes[name];
    const cursor = new ProgressiveCursor(simplify(mesh, {}, context));
    expect(cursor.present).toBeLessThan(mesh.vertexCount);
    for (; !cursor.done; cursor.split()) {
      const level = cursor.level();
      expect(topologyOf(level)).toEqual(topologyOf(mesh));
      const glued = (twin, h) =>
        twin < 0 || (level.twins[twin] === h && level.triangles[twin] === level.triangles[next(h)]);
      expect(level.twins.every(glued)).toBe(true);
      if (name in simplicial) expect(connectTriangles(level.vertexCount, level.triangles).twins).toEqual(level.twins);
    }
    expect(cursor.mesh.triangles).toEqual(mesh.triangles);
    expect(cursor.mesh.twins).toEqual(mesh.twins);
    const boundaryStarts = (outgoing) => outgoing.filter((h) => mesh.twins[h] < 0);
    expect(boundaryStarts(cursor.mesh.outgoing)).toEqual(boundaryStarts(outgoingHalfedges(mesh)));
  });

  it('goes down to a tetrahedron, a triangle, and at most the ten vertices of an irreducible torus', () => {
    const baseSize = (shape) => simplify(surfaceOf(shape), {}, context).levels[0];
    expect([baseSize(sphere(4)), baseSize(hill(20))]).toEqual([4, 3]);
    expect(baseSize(torus())).toBeLessThanOrEqual(10);
  });

  it('needs few rounds for a cone with one huge fan', () => {
    const rim = 5000;
    const positions = [...Array(rim).keys()].flatMap((i) => [
      Math.cos((2 * Math.PI * i) / rim),
      Math.sin((2 * Math.PI * i) / rim),
      0,
    ]);
    const triangles = [...Array(rim).keys()].flatMap((i) => [i, (i + 1) % rim, rim, (i + 1) % rim, i, rim + 1]);
    const cone = { positions: Float64Array.of(...positions, 0, 0, 1, 0, 0, -1), triangles: Int32Array.from(triangles) };
    const { levels } = simplify(surfaceOf(cone), {}, context);
    expect(levels[0]).toBe(4);
    expect(levels.length).toBeLessThan(50);
  });

  it('stops where asked, with well-shaped triangles', () => {
    const surface = surfaceOf(torus(96, 48));
    const level = levelAt(simplify(surface, { fewestVertices: 300 }, context), 0);
    expect(level.vertexCount).toBe(300);
    const lengths = halfedgeLengths(
      surface.positions,
      level.triangles.map((v) => level.originalVertices[v]),
    );
    expect(Math.min(...lengths.map((_, h) => cornerAngle(lengths, h)))).toBeGreaterThan(0.15);
    expect(Math.max(...lengths) / Math.min(...lengths)).toBeLessThan(6);
  });

  it('maps fine vertices and loops onto a coarse level', () => {
    const surface = surfaceOf(torus(32, 16));
    const progressive = simplify(surface, {}, context);
    const { triangles, originalVertices } = levelAt(progressive, 60);
    expect(new Set(ancestorsAt(progressive, 60))).toEqual(new Set(originalVertices));
    const edges = new Set(
      Array.from(triangles, (v, h) => `${originalVertices[v]} ${originalVertices[triangles[next(h)]]}`),
    );
    const [loop] = loopsAt(progressive, 60, [[...Array(16).keys()]]);
    expect(loop.length).toBeGreaterThanOrEqual(3);
    expect(loop.every((v, i) => edges.has(`${loop.at(i - 1)} ${v}`))).toBe(true);
  });
});
