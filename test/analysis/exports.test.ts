import { PLYLoader } from 'three/examples/jsm/loaders/PLYLoader.js';
import { expect, test } from 'vitest';
import { exportStructure } from '../../workers/analysis/exports/export-structure.js';
import { joinChunks } from '../../workers/io/text.js';
import { pretzel, sphere, torus } from '../support/shapes.js';
import { context, modelOf, tube } from './models.js';

function exported(shape) {
  const { mesh, structureOf } = modelOf(shape);
  const files = new Map();
  for (const { name, chunks } of exportStructure(mesh, 0, structureOf(0), context)) files.set(name, joinChunks(chunks));
  const array = (name) => {
    const bytes = files.get(`${name}.npy`);
    const start = 10 + bytes[8] + 256 * bytes[9];
    const [, type, shapeText] = /'descr': '(.*?)'.*'shape': \((.*)\)} *\n$/.exec(
      Buffer.from(bytes.subarray(10, start)).toString(),
    );
    const values = new (type === '<i4' ? Int32Array : Float64Array)(bytes.slice(start).buffer);
    const size = shapeText.match(/\d+/g).reduce((product, length) => product * length, type === '<c16' ? 2 : 1);
    expect([start % 64, values.length]).toEqual([0, size]);
    return values;
  };
  return { files, array };
}

test('the exported forms, summed along the exported loops, give the identity and the period matrix', () => {
  const { array } = exported(pretzel(2, 1));
  const [basis, starts, halfedges] = ['canonical-basis', 'loop-starts', 'loop-halfedges'].map(array);
  const [harmonic, holomorphic, periods] = ['harmonic-forms', 'holomorphic-forms', 'period-matrix'].map(array);
  const count = array('triangles').length;
  const along = (cycle, valueAt) =>
    [0, 1, 2, 3].reduce(
      (total, loop) =>
        total +
        basis[4 * cycle + loop] *
          [...halfedges.subarray(starts[loop], starts[loop + 1])].reduce((sum, h) => sum + valueAt(h), 0),
      0,
    );
  for (let i = 0; i < 4; i++) {
    for (let k = 0; k < 4; k++) {
      expect(along(i, (h) => harmonic[k * count + h])).toBeCloseTo(i === k ? 1 : 0, 10);
      const [form, part] = [k >> 1, k & 1];
      const period = i < 2 ? Number(i === form && part === 0) : periods[4 * (i - 2) + k];
      expect(along(i, (h) => holomorphic[2 * (form * count + h) + part])).toBeCloseTo(period, 10);
    }
  }
});

test('the conformal factor of a torus of revolution is one over the distance from its axis', () => {
  const { array } = exported(torus(64, 32));
  const [vertices, factor] = [array('vertices'), array('conformal-factor')];
  // The flat metric c² ds² / r² has the torus's own area for c² = R √(R² - r²).
  const expected = (v) => Math.log(Math.sqrt(2 * Math.sqrt(3)) / Math.hypot(vertices[3 * v], vertices[3 * v + 1]));
  expect(Math.max(...factor.map((value, v) => Math.abs(value - expected(v))))).toBeLessThan(0.01);
});

test('an independent reader loads the PLY files, and the loops are closed lines', () => {
  const { files, array } = exported(tube(1));
  const load = (name) => new PLYLoader().parse(files.get(name).slice().buffer);
  const painted = load('harmonic-b1.ply');
  expect([...painted.index.array]).toEqual([...array('triangles')]);
  expect(painted.attributes.position.array[5]).toBeCloseTo(array('vertices')[5], 6);
  expect(load('holomorphic-1.ply').attributes.uv.count).toBe(array('triangles').length);
  const lines = Buffer.from(files.get('loops.obj'))
    .toString()
    .match(/^l .*/gm)
    .map((line) => line.split(' '));
  expect(lines.map((line) => line[1]).sort()).toEqual(lines.map((line) => line[2]).sort());
  expect(lines).toHaveLength(array('loop-vertices').length);
});

test('a round sphere has no forms, and a conformal factor of 1', () => {
  const { files, array } = exported(sphere(3));
  expect([...files.keys()].filter((name) => /form(s|-)|loop/.test(name))).toEqual([]);
  expect(Math.max(...array('conformal-factor').map(Math.abs))).toBeLessThan(0.05);
});
