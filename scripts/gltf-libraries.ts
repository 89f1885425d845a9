// The entry of dist/gltf.cjs, which a worker loads only for a glTF file.
export * from '@gltf-transform/core';
export * from '@gltf-transform/extensions';
// Both have this name, and only here is it a value.
export { Transform } from '@gltf-transform/extensions';
