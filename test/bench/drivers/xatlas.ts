// Usage: xatlas MESH. Times xatlas, compiled to WebAssembly, on a mesh of triangles. Reading it is not timed.
import { Atlas, Initialize } from 'watlas';
import { serialContext } from '../../../workers/core/context.js';
import { readMeshFile } from '../../../workers/io/read-mesh.js';

const { positions, corners } = await readMeshFile(process.argv[2], serialContext());
await Initialize();
const start = performance.now();
const atlas = new Atlas();
atlas.addMesh({
  // xatlas ignores faces under a fixed area, which all faces of a fine mesh in the unit ball would be.
  vertexPositionData: Float32Array.from(positions, (coordinate) => 100 * coordinate),
  vertexCount: positions.length / 3,
  vertexPositionStride: 3 * Float32Array.BYTES_PER_ELEMENT,
  indexData: new Uint32Array(corners),
  indexCount: corners.length,
});
atlas.computeCharts({});
const charted = performance.now();
atlas.packCharts({ padding: 2 });
const stages = { Charts: (charted - start) / 1000, Packing: (performance.now() - charted) / 1000 };
console.error(JSON.stringify({ stages, peakBytes: 1024 * process.resourceUsage().maxRSS }));
