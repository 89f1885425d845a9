import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { WebIO } from '@gltf-transform/core';
import {
  ALL_EXTENSIONS,
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  KHRDracoMeshCompression,
} from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { expect, test } from 'vitest';
import { serialContext } from '../../workers/core/context.js';
import { readMeshFile } from '../../workers/io/read-mesh.js';
import { repairMesh } from '../../workers/mesh/repair/repair.js';
import { scratchFolder } from '../support/scratch.js';
import { torus } from '../support/shapes.js';
import { expectedShape, glbOf, gltfOf, gltfScene, parse, POINTS, polygonsIn, shapeOf, TRIANGLES } from './samples.js';

const moved = (move, faces = TRIANGLES) => expectedShape(faces).map((face) => face.map((p) => move(...p)));

test('GLB, and glTF with its buffer inside, give the same mesh', async () => {
  const { document } = gltfScene();
  expect(shapeOf(await parse(await glbOf(document), 'a.glb'))).toEqual(expectedShape(TRIANGLES));
  const text = `\ufeff${JSON.stringify((await gltfOf(document)).json)}`;
  expect(shapeOf(await parse(text, 'a.gltf'))).toEqual(expectedShape(TRIANGLES));
});

test('nested and mirrored nodes are placed in the world, fronts outwards', async () => {
  const { document, mesh, scene, primitive, accessor } = gltfScene();
  primitive.setAttribute('NORMAL', accessor('VEC3', Float32Array.from(POINTS.flatMap(() => [1, 0, 0]))));
  const child = document.createNode('mirrored').setMesh(mesh).setScale([-2, 1, 1]).setTranslation([0, 0, 3]);
  scene.addChild(document.createNode().setRotation([0, 0, 1, 0]).setTranslation([10, 0, 0]).addChild(child));
  const file = await parse(await glbOf(document), 'a.glb');
  const reversed = TRIANGLES.map(([a, b, c]) => [a, c, b]);
  expect(shapeOf(file).slice(6)).toEqual(moved((x, y, z) => [10 + 2 * x, 0 - y, z + 3], reversed));
  expect(file.normals[15]).toBe(1);
  expect(file.parts.map(({ name, firstFace }) => [name, firstFace])).toEqual([
    ['pyramid', 0],
    ['mirrored', 6],
  ]);
});

test('each instance becomes a copy', async () => {
  const { document, node, accessor } = gltfScene();
  const batch = document.createExtension(EXTMeshGPUInstancing).createInstancedMesh();
  node.setScale([2, 2, 2]).setExtension('EXT_mesh_gpu_instancing', batch);
  batch.setAttribute('TRANSLATION', accessor('VEC3', Float32Array.of(0, 0, 0, 5, 0, 0)));
  const file = await parse(await new WebIO().registerExtensions(ALL_EXTENSIONS).writeBinary(document), 'a.glb');
  expect(shapeOf(file)).toEqual([0, 10].flatMap((shift) => moved((x, y, z) => [2 * x + shift, 2 * y, 2 * z])));
});

test('strips, fans, lines and points are unrolled over shared vertices', async () => {
  const { document, mesh, primitive } = gltfScene(POINTS.flat(), [0, 1, 2, 3]);
  for (const mode of [6, 2, 0]) mesh.addPrimitive(primitive.clone().setMode(mode));
  primitive.setMode(5);
  const file = await parse(await glbOf(document), 'a.glb');
  expect(polygonsIn(file)).toEqual([
    [0, 1, 2],
    [1, 3, 2],
    [0, 1, 2],
    [0, 2, 3],
  ]);
  expect([[...file.lines], [...file.points]]).toEqual([
    [0, 1, 1, 2, 2, 3, 3, 0],
    [0, 1, 2, 3],
  ]);
});

test.each([KHRDracoMeshCompression, EXTMeshoptCompression])(
  'compression by $EXTENSION_NAME is undone',
  async (extension) => {
    const shape = torus(12, 8);
    const { document } = gltfScene(shape.positions, shape.triangles);
    document.createExtension(extension).setRequired(true);
    await MeshoptEncoder.ready;
    const encoders = { 'draco3d.encoder': await draco.createEncoderModule(), 'meshopt.encoder': MeshoptEncoder };
    const bytes = await new WebIO()
      .registerExtensions(ALL_EXTENSIONS)
      .registerDependencies(encoders)
      .writeBinary(document);
    const file = await parse(bytes, 'a.glb');
    expect(Buffer.from(bytes).includes(extension.EXTENSION_NAME)).toBe(true);
    expect(repairMesh(file, {}, serialContext()).pieces).toMatchObject([{ genus: 1, boundaries: 0, vertexCount: 96 }]);
    for (const [x, y, z] of shapeOf(file).flat()) expect(Math.hypot(Math.hypot(x, y) - 2, z)).toBeCloseTo(1, 2);
  },
);

test('a missing image is no obstacle, and its material counts as textured', async () => {
  const { json } = await gltfOf(gltfScene().document);
  Object.assign(json, {
    images: [{ uri: 'gone.ktx2' }],
    textures: [{ source: 0 }],
    materials: [{ name: 'skin', normalTexture: { index: 0 } }, { name: 'skin' }],
    extensionsRequired: ['KHR_texture_basisu'],
  });
  const { materials } = await parse(JSON.stringify(json), 'a.gltf');
  expect(materials).toMatchObject([
    { name: 'skin', textured: true },
    { name: 'skin_1', textured: false },
  ]);
});

test("a buffer is read from the model's folder and nowhere else", async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'model'));
  const { json, bytes } = await gltfOf(gltfScene().document);
  for (const name of ['outside.bin', 'model/my data.bin']) writeFileSync(join(folder, name), bytes);
  const open = (uri) => {
    writeFileSync(join(folder, 'model/a.gltf'), JSON.stringify({ ...json, buffers: [{ ...json.buffers[0], uri }] }));
    return readMeshFile(join(folder, 'model/a.gltf'), serialContext());
  };
  const file = await open('my%20data.bin');
  expect(shapeOf(await parse(file.bytes, file.name, [], file.resources))).toEqual(expectedShape(TRIANGLES));
  const outside = ['../outside.bin', '%2e%2e/outside.bin', join(folder, 'outside.bin')];
  if (process.platform !== 'win32') {
    symlinkSync('../outside.bin', join(folder, 'model/link.bin'));
    outside.push('link.bin');
  }
  for (const uri of outside) await expect(open(uri)).rejects.toThrow(/data file .* is missing|opens none/);
  await expect(open('made-up-scheme:data.bin')).rejects.toThrow('Holoform opens none');
});
