import type { SampleId } from '../../workers/protocol/samples.js';
import { quadsAsObj, type QuadMesh } from './quad-mesh.js';
import { scallop, trefoil } from './sheets.js';
import { amphora, cage, elephant, pretzel } from './solids.js';
import { meshField } from './surface-nets.js';

const MAKERS: Record<SampleId, () => QuadMesh> = {
  elephant: () => meshField(elephant(false), 88),
  calf: () => meshField(elephant(true), 84),
  trefoil,
  amphora: () => meshField(amphora(), 80),
  pretzel: () => meshField(pretzel(), 76),
  cage: () => meshField(cage(), 56),
  scallop,
};

/** A sample as the text of an OBJ file of quads, with y up. */
export function sampleObj(id: SampleId): string {
  return quadsAsObj(MAKERS[id]());
}
