import { Ray, Vector3 } from 'babylonjs';
import { expect, test } from 'vitest';
import { castRay } from '../../renderer/scene/box-tree.js';
import { inSpace, placeOfCorner, placeOfPoint } from '../../renderer/scene/places.js';
import { serialContext } from '../../workers/core/context.js';
import { seededRandom } from '../../workers/core/random.js';
import { load } from '../../workers/studio/work/loading.js';
import { objText, sphere, torus, voxels } from '../support/shapes.js';

const viewOf = async (text) =>
  (await load({ name: 'a.obj', bytes: new TextEncoder().encode(text), resources: [] }, serialContext())).view;
const normalAt = ({ normals }, corner) => Vector3.FromArray(normals, 4 * corner).normalize();

test('a ball is lit smoothly, and a cube keeps its creases', async () => {
  const { body: ball } = await viewOf(objText(sphere(3)));
  for (let corner = 0; corner < ball.positions.length / 3; corner++) {
    expect(normalAt(ball, corner).dot(placeOfCorner(inSpace(ball.positions), corner))).toBeGreaterThan(0.998);
  }
  const { body: cube } = await viewOf(objText(voxels([1, 1, 1], () => true)));
  for (let corner = 0; corner < 36; corner++)
    expect(normalAt(cube, corner).asArray().map(Math.abs).sort()).toEqual([0, 0, 1]);
});

test('the wireframe of a quad leaves its diagonal out', async () => {
  const { body } = await viewOf('v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n');
  const edgesShown = [3, 15].map((at) => [...(body.normals[at] >> 8).toString(2)].filter((bit) => bit === '1').length);
  expect(edgesShown).toEqual([2, 2]);
});

test('the tree of boxes finds what a test of every triangle finds', async () => {
  const places = inSpace((await viewOf(objText(torus(24, 12)))).body.positions);
  const random = seededRandom(3);
  const point = (size) => new Vector3(random() - 0.5, random() - 0.5, random() - 0.5).scale(size);
  let hits = 0;
  for (let n = 0; n < 100; n++) {
    const ray = Ray.CreateNewFromTo(point(1).normalize().scale(3), point(1.5));
    ray.length = Infinity;
    const distances = Array.from(
      { length: 576 },
      (_, t) => ray.intersectsTriangle(...[0, 1, 2].map((k) => placeOfCorner(places, 3 * t + k)))?.distance ?? Infinity,
    );
    const hit = castRay(places, ray);
    expect(hit?.distance ?? Infinity).toBeCloseTo(Math.min(...distances), 2);
    if (hit) hits++;
    if (hit)
      expect(
        Vector3.Distance(placeOfPoint(places, hit), ray.origin.add(ray.direction.scale(hit.distance))),
      ).toBeLessThan(1e-5);
  }
  expect(hits).toBeGreaterThan(30);
});
