import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { serialContext } from '../../workers/core/context.js';
import { HoloformError } from '../../workers/core/errors.js';
import { exportFiles } from '../../workers/io/export-files.js';
import { checkSize } from '../../workers/io/mesh-file.js';
import { readMeshFile } from '../../workers/io/read-mesh.js';
import { joinChunks } from '../../workers/io/text.js';
import { sourceCornerUvs } from '../../workers/mesh/repair/corner-uvs.js';
import { repairMesh } from '../../workers/mesh/repair/repair.js';
import { scratchFolder } from '../support/scratch.js';
import {
  binaryOff,
  binaryPly,
  binaryStl,
  bytesOf,
  glbOf,
  gltfOf,
  gltfScene,
  OBJ,
  OFF,
  parse,
  PLY,
  POINTS,
  STL,
  VERTEX_LINES,
} from './samples.js';

const GLB = await glbOf(gltfScene().document);
const GLTF = JSON.stringify((await gltfOf(gltfScene().document)).json, null, 1);

test.each(
  [
    ['a.obj', '', /^The file is empty/],
    ['a.obj', '# nothing\n', /no vertices and no faces/],
    ['a.obj', VERTEX_LINES, /5 vertices but no faces/],
    ['a.obj', `${OBJ}f 1 2 6\nf 1 2 3\n`, /^Line 11: there is no vertex 6: they run from 1 to 5/],
    ['a.obj', `${OBJ}f 0 1 2\n`, /^Line 11: there is no vertex 0/],
    ['a.obj', `${OBJ}f 1 2 -6\n`, /^Line 11: there is no vertex -6/],
    ['a.obj', `${OBJ}f 1 2 4294967299\n`, /^Line 11: there is no vertex 4294967299/],
    ['a.obj', `${OBJ}f 1 2 3.5\n`, /^Line 11: expected a corner/],
    ['a.obj', `${OBJ}f 1 2`, /^Line 11: .*cut short/],
    ['a.obj', OBJ + '\0'.repeat(100), /^Line 11: .*zero bytes/],
    ['a.obj', OBJ.replace('0.75', 'NaN').replaceAll('\n', '\r\n'), /^Line 5: expected a coordinate, but found "NaN"/],
    ['a.obj', OBJ.replace('0.75', '-1.#IND'), /^Line 5: /],
    ['a.obj', OBJ.replace('0.75', '1e999'), /^Line 5: .*"1e999"/],
    ['a.obj', OBJ.replace(' -2', ''), /^Line 5: the line ends where a coordinate should follow/],
    ['a.obj', '\n<!DOCTYPE html>\n<html>', /^Line 1: this is a web page/],
    ['a.stl', 'version https://git-lfs.github.com/spec/v1\n', /Git LFS pointer/],
    ['a.obj', 'PK\x03\x04....', /compressed archive/],
    ['a.obj', '\x64\x06\x03\x00\x00\x00', /^Byte 3: this is binary data/],
    ['a.obj', OBJ.replaceAll(' ', '\u00a0'), /^Line 1: "v\?0\?0\?0" is no OBJ statement/],
    ['a.ply', PLY.replace('element face', 'element\u00a0face'), /^Line 7: "element\?face" is no PLY keyword/],
    ['a.fbx', 'something else', /no format that Holoform reads/],
    ['a.ply', PLY.replace('vertex 5', 'vertex 4000000000'), /^Line \d+: the header promises 4,000,000,000 vertices/],
    ['a.ply', PLY.replace('face 5', 'face -1'), /^Line 7: expected a count/],
    ['a.ply', PLY.replace('float y', 'quad y'), /^Line 5: expected a type/],
    ['a.ply', PLY.replace('0.75', 'nan'), /^Line 14: a coordinate is NaN/],
    ['a.ply', PLY.replace('3 1 0 4', '3 1 0 5'), /^Line 16: there is no vertex 5/],
    ['a.ply', PLY.replace('1.5 0 0', '1.5 0'), /^Line 11: the line ends/],
    ['a.ply', PLY.slice(0, 60), /^Line \d+: .*cut short/],
    ['a.ply', binaryPly(true).slice(0, -2), /^Byte \d+: .*cut short/],
    ['a.off', OFF.replace('5 5 0', '3000000000 5 0'), /^Line 2: the header promises 3,000,000,000 vertices/],
    ['a.off', OFF.slice(0, -8), /^Line \d+: .*cut short/],
    ['a.off', binaryOff(false).slice(0, 40), /^Byte \d+: .*cut short/],
    ['a.stl', STL.slice(0, -30), /^Line \d+: .*cut short/],
    ['a.stl', binaryStl('solid', 4e9), /^Byte 80: the header promises 4,000,000,000 triangles/],
    ['a.stl', binaryStl('solid').slice(0, -1), /^Byte 80: .*room for 5/],
    ['a.stl', binaryStl().fill(255, 96, 100), /^Byte 96: a coordinate is NaN/],
    ['a.glb', GLB.slice(0, -8), /^Byte \d+: .*cut short/],
    ['a.glb', await glbOf(gltfScene(POINTS.flat(), [0, 1, 9]).document), /^Mesh "pyramid": it has no vertex 9/],
    ['a.glb', await glbOf(gltfScene([NaN, ...POINTS.flat().slice(1)]).document), /a coordinate is NaN/],
    ['a.gltf', GLTF.slice(0, 200), /^Line \d+: the JSON is not valid/],
    ['a.gltf', GLTF.replace('"count": 5', '"count": 2000000000'), /^accessors\[\d\]: it promises/],
    ['a.gltf', GLTF.replace('"2.0"', '"1.0"'), /not glTF 2/],
  ].map(([name, data, message]) => ({ name, data, message })),
)('$name is refused with $message', async ({ name, data, message }) => {
  await expect(parse(data, name)).rejects.toMatchObject({ code: 'bad-input', message: expect.stringMatching(message) });
});

test('a missing file and a folder are named as such', async () => {
  const folder = scratchFolder();
  await expect(readMeshFile(join(folder, 'a.obj'), serialContext())).rejects.toThrow('it does not exist');
  await expect(readMeshFile(folder, serialContext())).rejects.toMatchObject({ code: 'io' });
});

test('the size limit lies well above five million triangles', () => {
  expect(() => checkSize(15e6, 5e6)).not.toThrow();
  expect(() => checkSize(25e6, 50e6)).toThrow(/50,000,000 triangles, and the limit is/);
});

const SPLINTERS = [
  '\n',
  '\r',
  ' ',
  '\\\n',
  '#',
  '/',
  '-',
  ',',
  '0',
  '1',
  '2',
  '99999999999',
  'e308',
  'nan',
  'f ',
  'v ',
  '"',
  '[]',
  'null',
];
const damage = fc.record({
  place: fc.noBias(fc.nat(9999)),
  removed: fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom(0, 1, 1, 2, 4, 12) },
    { weight: 1, arbitrary: fc.constant(Infinity) },
  ),
  inserted: fc.oneof(fc.uint8Array({ maxLength: 4 }), fc.constantFrom(...SPLINTERS).map(bytesOf)),
  overwrite: fc.boolean(),
});

function damaged(bytes, { place, removed, inserted, overwrite }) {
  const at = Math.floor((place / 1e4) * bytes.length);
  return joinChunks([bytes.subarray(0, at), inserted, bytes.subarray(at + (overwrite ? inserted.length : removed))]);
}

/** Whatever is accepted must go all the way: through repair, and out again with the same polygons. */
async function carryThrough(bytes, name) {
  const context = serialContext();
  const file = await parse(bytes, name);
  const repaired = repairMesh(file, {}, context);
  const cornerUvs = sourceCornerUvs(
    repaired,
    repaired.pieces.map(({ triangles, vertexCount }) => [
      { triangles, uvs: new Float64Array(2 * vertexCount).map((_, i) => (i % 2 ? 0.5 : i / 2)) },
    ]),
  );
  const [{ chunks }] = await exportFiles({ file, repaired, cornerUvs, outputPath: 'out.obj' }, context);
  return { before: { ...file, cornerUvs }, output: joinChunks(chunks) };
}

test.each(
  [
    ['plain.obj', OBJ],
    [
      'rich.obj',
      `mtllib a.mtl\no a b\n${VERTEX_LINES}vt 0 1\nvn 0 0 1\nusemtl m\ns 1\nf 1/1/1 2/1/1 3//1 4/1\nf -4 -5 -1\nl 1/1 2\np 3\nf 3 2 5\n`,
    ],
    ['text.off', OFF],
    ['binary.off', binaryOff(false)],
    ['text.ply', PLY],
    ['binary.ply', binaryPly(true)],
    ['text.stl', STL],
    ['binary.stl', binaryStl('solid')],
    ['a.glb', GLB],
    ['a.gltf', GLTF],
  ].map(([name, data]) => ({ name, data })),
)('damage to $name gives a sound result or a clear error', async ({ name, data }) => {
  const outcomes = { results: 0, errors: 0 };
  const property = fc.asyncProperty(fc.array(damage, { minLength: 1, maxLength: 3 }), async (damages) => {
    const outcome = await carryThrough(damages.reduce(damaged, bytesOf(data)), name).catch((error) => error);
    if (outcome instanceof Error) {
      outcomes.errors++;
      if (!(outcome instanceof HoloformError)) throw outcome;
      expect(outcome.code).toMatch(/^(bad-input|limit)$/);
      expect(outcome.message).toMatch(/^\P{C}{20,300}$/u);
      return;
    }
    outcomes.results++;
    const after = await parse(outcome.output, 'out.obj');
    for (const key of ['positions', 'faceStarts', 'corners', 'cornerUvs'])
      expect(after[key]).toEqual(outcome.before[key]);
  });
  await fc.assert(property, { seed: 7, numRuns: 400 });
  expect(Math.min(outcomes.results, outcomes.errors)).toBeGreaterThan(0);
});
