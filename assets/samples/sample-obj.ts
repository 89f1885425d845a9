import type { SampleId } from '../../workers/protocol/samples.js';
import type { Field } from './fields.js';
import { quadsAsObj } from './quad-mesh.js';
import { scallop, trefoil } from './sheets.js';
import { amphora, cage, elephant, pretzel } from './solids.js';
import { meshField } from './surface-nets.js';

const solid = (field: Field, cells: number): string => quadsAsObj(meshField(field, cells), { split: true });

const MAKERS: Record<SampleId, () => string> = {
  elephant: () => solid(elephant(false), 84),
  calf: () => solid(elephant(true), 80),
  trefoil: () => quadsAsObj(trefoil()),
  amphora: () => solid(amphora(), 76),
  pretzel: () => solid(pretzel(), 72),
  cage: () => solid(cage(), 52),
  scallop: () => quadsAsObj(scallop()),
};

/** A sample as the text of an OBJ file, with y up. */
export function sampleObj(id: SampleId): string {
  return MAKERS[id]();
}
