// The entry of dist/gltf.cjs, which a worker loads only for a glTF file.
export * from '@gltf-transform/core';
export * from '@gltf-transform/extensions';
