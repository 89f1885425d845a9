import { Logger, WebIO, type Document, type GLTF, type JSONDocument } from '@gltf-transform/core';
import {
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  KHRDracoMeshCompression,
  KHRMeshQuantization,
} from '@gltf-transform/extensions';
import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { badInput, READING, type Material, type MeshContent, type ResourceLoader } from '../mesh-file.js';
import { quoted } from '../text.js';
import { toSrgb } from './colour-space.js';
import { damaged, openContainer } from './container.js';
import { flattenScene } from './flatten-scene.js';

const EXTENSIONS = [EXTMeshGPUInstancing, EXTMeshoptCompression, KHRDracoMeshCompression, KHRMeshQuantization];
/** Extensions that change how a mesh looks or moves, but not its shape at rest. */
const COSMETIC = /_(texture|materials|lights|animation|xmp|techniques)/;

export async function readGltf(bytes: Uint8Array, load: ResourceLoader, context: Context): Promise<MeshContent> {
  context.progress(READING);
  try {
    const container = openContainer(bytes, load);
    const materials = describeMaterials(container.json);
    keepShapesOnly(container.json, materials);
    return { ...flattenScene(await decode(container), context), materials };
  } catch (error) {
    // The JSON may hold anything anywhere, and the library reports that in whatever way it happens to fail.
    if (error instanceof HoloformError || (error instanceof RangeError && /alloc/i.test(error.message))) throw error;
    throw damaged('glTF structure', `it cannot be decoded (${quoted(error instanceof Error ? error.message : '')})`);
  }
}

/** Each with a name of its own, since OBJ tells materials apart by name alone. */
function describeMaterials(json: GLTF.IGLTF): Material[] {
  const taken = new Set<string>();
  return (json.materials ?? []).map((material, index) => {
    let name = String(material.name || `material_${index}`);
    while (taken.has(name)) name = `${name}_${index}`;
    taken.add(name);
    const {
      baseColorFactor = [1, 1, 1, 1],
      metallicFactor = 1,
      roughnessFactor = 1,
    } = material.pbrMetallicRoughness ?? {};
    const [red, green, blue, opacity] = Array.from({ length: 4 }, (_, k) => Number(baseColorFactor[k]) || 0);
    return {
      name,
      colour: [toSrgb(red), toSrgb(green), toSrgb(blue), material.alphaMode === 'BLEND' ? opacity : 1],
      textured: /Texture":\{/.test(JSON.stringify(material)),
      finish: {
        metallic: Number(metallicFactor),
        roughness: Number(roughnessFactor),
        doubleSided: !!material.doubleSided,
      },
    };
  });
}

/** Images and animations are not read, so that a missing or broken one is no reason to refuse the mesh. */
function keepShapesOnly(json: GLTF.IGLTF, materials: Material[]): void {
  const isKnown = (name: string): boolean => EXTENSIONS.some((extension) => extension.EXTENSION_NAME === name);
  const needed = json.extensionsRequired?.find((name) => !isKnown(name) && !COSMETIC.test(name));
  if (needed) throw badInput('extensionsRequired', `${quoted(needed)} is not supported. Export the mesh without it.`);
  json.extensionsUsed = json.extensionsUsed?.filter(isKnown);
  json.extensionsRequired = json.extensionsRequired?.filter(isKnown);
  json.materials = materials.map(({ name }) => ({ name }));
  json.images = json.textures = json.animations = json.skins = undefined;
  for (const node of json.nodes ?? []) node.skin = undefined;
  // The library takes a reference that leads nowhere for none, which would quietly change the mesh.
  const check = (place: string, index: number | undefined, list: unknown[] | undefined): void => {
    if (index !== undefined && !list?.[index]) throw damaged(place, 'it refers to something that is not there');
  };
  json.nodes?.forEach((node, i) => check(`nodes[${i}]`, node.mesh, json.meshes));
  json.meshes?.forEach(({ primitives }, i) => {
    for (const { indices, attributes } of primitives) {
      for (const index of [indices, ...Object.values(attributes)]) check(`meshes[${i}]`, index, json.accessors);
    }
  });
}

/** The one package that is not bundled, so its absence must not be blamed on the file. */
async function loadDraco(): Promise<unknown> {
  try {
    const { default: draco } = await import('draco3dgltf');
    return await draco.createDecoderModule();
  } catch {
    throw new HoloformError('internal', 'The Draco decoder did not load. Reinstall Holoform, or export without Draco.');
  }
}

async function decode(container: JSONDocument): Promise<Document> {
  const used = container.json.extensionsUsed ?? [];
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT)).registerExtensions(EXTENSIONS);
  if (used.includes(KHRDracoMeshCompression.EXTENSION_NAME)) {
    io.registerDependencies({ 'draco3d.decoder': await loadDraco() });
  }
  if (used.includes(EXTMeshoptCompression.EXTENSION_NAME)) {
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await MeshoptDecoder.ready;
    io.registerDependencies({ 'meshopt.decoder': MeshoptDecoder });
  }
  return io.readJSON(container);
}
