import { linkSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { WebIO } from '@gltf-transform/core';
import { decode } from 'fast-png';
import { OBJLoader } from 'three/examples/jsm/loaders/OBJLoader.js';
import { describe, expect, test } from 'vitest';
import { serialContext } from '../../workers/core/context.js';
import { writeFileAtomically, writeFilesAtomically } from '../../workers/io/atomic-file.js';
import { checkOutputPath, exportFiles } from '../../workers/io/export-files.js';
import { readMeshFile } from '../../workers/io/read-mesh.js';
import { joinChunks } from '../../workers/io/text.js';
import { repairMesh } from '../../workers/mesh/repair/repair.js';
import { scratchFolder } from '../support/scratch.js';
import { mapPoints, objText, torus } from '../support/shapes.js';
import {
  binaryPly,
  binaryStl,
  bytesOf,
  expectedShape,
  FACES,
  glbOf,
  gltfScene,
  OBJ,
  OFF,
  parse,
  POINTS,
  polygonsIn,
  shapeOf,
  TRIANGLES,
  VERTEX_LINES,
} from './samples.js';

/** One UV for each vertex, so that corners share them. */
const uvsOf = ({ corners }) => Float64Array.from([...corners].flatMap((v) => [v / 8, 0.5]));

async function exported(file, options = {}, warnings = []) {
  const context = serialContext(warnings);
  const request = { file, repaired: repairMesh(file, {}, context), cornerUvs: uvsOf(file), outputPath: 'out.obj' };
  const files = await exportFiles({ ...request, ...options }, context);
  return files.map(({ path, chunks }) => {
    const bytes = joinChunks(chunks);
    return { path, name: basename(path), bytes, chunks: [bytes], text: Buffer.from(bytes).toString('latin1') };
  });
}

const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\n';
const NEW_UVS = 'vt 0 0.5\nvt 0.125 0.5\nvt 0.25 0.5\n';

describe('an OBJ input', () => {
  const head =
    '# caf\xe9\nmtllib a b.mtl\no thing\nv 0.000000 0 0 1 0 0\n  v\t1e0 0 0 0 1 0 # red\n\nv 0 1.50 0 0 0 1\n';
  const state = 'vn 0 0 1\ng a b\nusemtl m\ns 2\n';
  const tail = 'v 9 9 9\np 4\nmg 1 0.5\n';

  test.each(['\n', '\r\n'])('changes in nothing but its UVs, with line ends %j', async (end) => {
    const input = `${head}vt 7 7\n${state}f 1/1/1 -2/1/-1 3//1\ns off\nf 1 1 2\nl 1/1 2/1\n${tail}`;
    const output = `${head}${state}${NEW_UVS}f 1/1/1 -2/2/-1 3/3/1\ns off\nf 1/1 1/1 2/2\nl 1 2\n${tail}`;
    const [{ text }] = await exported(await parse(Buffer.from(input.replaceAll('\n', end), 'latin1'), 'a.obj'));
    expect(text).toBe(output.replaceAll('\n', end));
  });

  test('is respelled where other readers would stumble', async () => {
    const input = Buffer.from('\ufeffv 0,5 0 0\rv 1.0, 0.0, 0\rv 0 \\\r1 0#top\rf 1 2 \\\r3 # last', 'utf16le');
    const [{ text }] = await exported(await parse(input, 'a.obj'));
    expect(text).toBe(`v 0.5 0 0\nv 1.0 0.0 0\nv 0 1 0 #top\n${NEW_UVS}f 1/1 2/2 3/3\n# last\n`);
  });

  test('with moved vertices keeps its UVs and colours, and loses its normals', async () => {
    const file = await parse('v 0 0 0 1 0 0\nv 1 0 0\nv 0 1 0\nvt 1 1\nvn 0 0 1\nf 1/1/1 2//1 3/1\n', 'a.obj');
    const positions = Float64Array.of(1, 2, 3, 0.1 + 0.2, 1e-30, -4, 5, 6, 7);
    const [{ text }] = await exported(file, { cornerUvs: undefined, positions });
    expect(text).toBe('v 1 2 3 1 0 0\nv 0.30000000000000004 1e-30 -4\nv 5 6 7\nvt 1 1\nf 1/1 2 3/1\n');
  });

  test('still finds its MTL from another folder, and warns of its texture', async () => {
    const folder = scratchFolder();
    for (const name of ['in', 'out']) mkdirSync(join(folder, name));
    writeFileSync(join(folder, 'in/my lib.mtl'), 'newmtl wood\nmap_Kd wood.png\nnewmtl unused\nmap_Kd x.png\n');
    writeFileSync(
      join(folder, 'in/a.obj'),
      `mtllib my lib.mtl gone.mtl\n${TRIANGLE}vt 0 0\nusemtl wood\nf 1/1 2/1 3/1\n`,
    );
    const warnings = [];
    const file = await readMeshFile(join(folder, 'in/a.obj'), serialContext());
    const files = await exported(file, { outputPath: join(folder, 'out/a.obj') }, warnings);
    writeFilesAtomically(files);
    expect(files[0].text).toMatch(/^mtllib ..\/in\/my lib.mtl ..\/in\/gone.mtl\n/);
    expect((await readMeshFile(files[0].path, serialContext())).materials).toEqual(file.materials);
    expect(warnings).toEqual([expect.stringContaining('the textures of material "wood" relied on')]);
  });

  test('of many chunks reads back to the same doubles', async () => {
    const file = await parse(objText(mapPoints(torus(120, 60), (x, y, z) => [x + 4.5e6, y * 1e-9, z])), 'a.obj');
    const cornerUvs = uvsOf(file).map((x, i) => Math.sin(x + (i % 2)));
    for (const format of ['obj', 'ply']) {
      const back = await parse((await exported({ ...file, format }, { cornerUvs }))[0].bytes, 'a.obj');
      for (const [key, expected] of Object.entries({ positions: file.positions, corners: file.corners, cornerUvs })) {
        expect(back[key].length === expected.length && expected.every((x, i) => x === back[key][i]), key).toBe(true);
      }
    }
  });
});

test.each([
  { name: 'a.obj', data: `\ufeff${OBJ.replaceAll('.', ',').replaceAll('\n', ' # note\r')}` },
  { name: 'a.off', data: OFF },
  { name: 'a.ply', data: binaryPly(false) },
  { name: 'a.stl', data: binaryStl() },
  { name: 'a.glb', data: await glbOf(gltfScene().document) },
])('three.js loads the export of $name with the same polygons and UVs', async ({ name, data }) => {
  const file = await parse(data, name);
  const cornerUvs = Float64Array.from({ length: 2 * file.corners.length }, (_, i) => Math.sin(i) ** 2);
  const { attributes } = new OBJLoader().parse((await exported(file, { cornerUvs }))[0].text).children[0].geometry;
  const fans = polygonsIn({ ...file, corners: file.corners.map((_, c) => c) }).flatMap((face) =>
    face.slice(2).flatMap((corner, i) => [face[0], face[i + 1], corner]),
  );
  expect([...attributes.position.array]).toEqual(expectedShape(TRIANGLES).flat(2));
  expect(attributes.uv.array).toEqual(Float32Array.from(fans.flatMap((c) => [cornerUvs[2 * c], cornerUvs[2 * c + 1]])));
});

test('other formats keep their normals, colours, names and materials, and a name stays on its line', async () => {
  const { document, primitive, accessor, node } = gltfScene();
  const each = (row) => accessor('VEC3', Float32Array.from(POINTS.flatMap(() => row)));
  primitive.setAttribute('NORMAL', each([0, 1, 0])).setAttribute('COLOR_0', each([1, 0, 0.5]));
  primitive.setMaterial(document.createMaterial('red paint').setBaseColorFactor([1, 0, 0, 1]));
  node.setName('two\nv 1 2 3\\');
  const [mesh, library] = await exported(await parse(await glbOf(document), 'a.glb'));
  const back = await parse(mesh.bytes, mesh.name, [], [library]);
  expect(shapeOf(back)).toEqual(expectedShape(TRIANGLES));
  expect(back.parts).toEqual([{ firstFace: 0, name: 'two_v 1 2 3_', material: 'red paint' }]);
  expect(back.materials).toEqual([{ name: 'red paint', colour: [1, 0, 0, 1], textured: false }]);
  expect(mesh.text).toContain('v 0 0 0 1 0 0.735357\n');
  expect(mesh.text).toMatch(/^vn 0 1 0$[^]*^f 1\/1\/1 2\/2\/2 3\/3\/3$/m);
});

test.each([
  ['a.obj', `mtllib old.mtl\n${VERTEX_LINES}f 1 2 3\nusemtl wood\nf 1 3 4\n`],
  ['a.off', OFF],
])('the checker covers every face of %s', async (name, data) => {
  const [mesh, library, picture] = await exported(await parse(data, name), { checker: true, outputPath: 'my out.obj' });
  const back = await parse(mesh.bytes, mesh.name, [], [library]);
  expect(back.libraries).toEqual([library.name]);
  expect(back.parts[0].firstFace).toBe(0);
  for (const { material } of back.parts) expect(back.materials.find((m) => m.name === material).textured).toBe(true);
  expect(library.text).toContain(`map_Kd ${picture.name}\n`);
  const { data: pixels, width } = decode(picture.bytes);
  expect([pixels[64] === pixels[0], pixels[64 * width + 64] === pixels[0]]).toEqual([false, true]);
});

describe('the repaired mesh', () => {
  test('is welded, turned and tidied, with its polygons whole', async () => {
    const messy = `${VERTEX_LINES}v 7 7 7\nv 0.75 0.5 -2\nf 4 3 2 1\nf 1 1 2\nusemtl side\nf 2 1 7\nf 3 2 5\nf 4 3 5\nf 1 4 5\nf 1 4 5\n`;
    const back = await parse((await exported(await parse(messy, 'a.obj'), { useRepaired: true }))[0].bytes, 'a.obj');
    expect([...back.positions]).toEqual(POINTS.flat());
    expect(polygonsIn(back)).toEqual(FACES);
    expect(back.parts).toEqual([{ firstFace: 1, material: 'side' }]);
  });

  test('needs no repair itself, even where a split left two edges between two vertices', async () => {
    // The last face joins the border of a folded sheet, and ends on an edge within it.
    const text = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 -1 0\nv 0 0 1\nf 1 2 3\nf 2 1 4\nf 1 3 5\nf 3 2 5\nf 1 5 2\n';
    const file = await parse(text, 'a.obj');
    const back = await parse((await exported(file, { useRepaired: true }))[0].bytes, 'a.obj');
    expect(repairMesh(back, { weld: false }, serialContext()).repairs).toEqual([]);
  });
});

describe('GLB', () => {
  test('holds the same triangles and UVs, and the checker', async () => {
    const file = await parse(OBJ, 'a.obj');
    const cornerUvs = uvsOf(file).map((x, i) => (i % 2 ? 0.25 : i < 8 ? 1 - x : x));
    const [{ bytes }] = await exported(file, { cornerUvs, checker: true, outputPath: 'out.GLB' });
    const back = await parse(bytes, 'a.glb');
    expect(shapeOf(back)).toEqual(expectedShape(TRIANGLES));
    expect(back.cornerUvs.subarray(12)).toEqual(cornerUvs.subarray(8));
    const [primitive] = (await new WebIO().readBinary(bytes)).getRoot().listMeshes()[0].listPrimitives();
    expect(primitive.getAttribute('POSITION').getCount()).toBe(9);
    expect(primitive.getAttribute('TEXCOORD_0').getElement(0, [])).toEqual([1, 0.75]);
    expect(primitive.getMaterial().getBaseColorTexture().getSize()).toEqual([1024, 1024]);
  });

  test('keeps the shape of a mesh far from the origin', async () => {
    const file = await parse(objText(mapPoints(torus(6, 4), (x, y, z) => [x + 5e6, y - 4e5, z])), 'a.obj');
    const back = shapeOf(await parse((await exported(file, { outputPath: 'a.glb' }))[0].bytes, 'a.glb')).flat(2);
    shapeOf(file)
      .flat(2)
      .forEach((x, i) => expect(back[i]).toBeCloseTo(x, 5));
  });
});

describe('writing', () => {
  test('refuses NaN and unknown formats', async () => {
    const file = await parse(OBJ, 'a.obj');
    await expect(exported(file, { cornerUvs: uvsOf(file).fill(NaN, 3, 4) })).rejects.toMatchObject({
      code: 'numerical',
    });
    await expect(exported(file, { outputPath: 'a.stl' })).rejects.toMatchObject({ code: 'bad-option' });
  });

  test('never replaces an input unasked, by whatever name', async () => {
    const folder = scratchFolder();
    const input = join(folder, 'a.obj');
    writeFileSync(input, OBJ);
    const names = [input, `${folder}/./a.obj`, join(folder, 'hard.obj')];
    linkSync(input, names[2]);
    if (process.platform !== 'win32') symlinkSync(input, names[names.push(join(folder, 'soft.obj')) - 1]);
    const file = await readMeshFile(input, serialContext());
    for (const outputPath of names) {
      expect(() => checkOutputPath(outputPath, [input])).toThrow('is an input file');
      await expect(exported(file, { outputPath })).rejects.toThrow('is an input file');
    }
    checkOutputPath(input, [input], true);
    writeFilesAtomically(await exported(file, { outputPath: input, overwriteInput: true }));
    expect(readFileSync(input, 'utf8')).toContain('vt ');
  });

  test('leaves earlier files intact and nothing behind when the disk fills up', () => {
    const folder = scratchFolder();
    const [first, second] = ['a.obj', 'a.mtl'].map((name) => join(folder, name));
    writeFileSync(first, 'earlier');
    function* filling() {
      yield bytesOf('half');
      throw Object.assign(new Error('no space'), { code: 'ENOSPC', syscall: 'write' });
    }
    const files = [
      { path: first, chunks: [bytesOf('new')] },
      { path: second, chunks: filling() },
    ];
    expect(() => writeFilesAtomically(files)).toThrow(/a.mtl: the disk is full/);
    expect([readdirSync(folder), readFileSync(first, 'utf8')]).toEqual([['a.obj'], 'earlier']);
  });

  test('names a missing folder before any work', () => {
    expect(() => checkOutputPath(join(scratchFolder(), 'gone/a.obj'), [])).toThrow('its folder does not exist');
  });

  test.skipIf(process.platform === 'win32')('goes through a link, and keeps the permissions', () => {
    const folder = scratchFolder();
    const [target, link] = ['a.obj', 'link.obj'].map((name) => join(folder, name));
    writeFileSync(target, 'earlier', { mode: 0o600 });
    symlinkSync(target, link);
    writeFileAtomically(link, [bytesOf('new')]);
    expect([readFileSync(target, 'utf8'), statSync(target).mode & 0o777]).toEqual(['new', 0o600]);
  });
});
