import type { Model } from '../../jobs/stages/model.js';
import { vertexDistance } from '../../mesh/metric.js';
import { describeRepair } from '../../mesh/repair/repair.js';
import type { ModelView } from '../../protocol/views.js';
import { edgesWhere, type Display } from './display.js';

const MOST_SITES = 30_000;
/** As a share of the model's size: a gap below the precision of an STL's numbers is the exporter's rounding. */
const STL_PRECISION = 2 ** -24;

/** 1 at each vertex where a fault was mended. An STL cannot share vertices, so joining its equal ones mends none. */
function faultMarks({ file, mesh: { repairSites, weldedTo, frame } }: Model): Uint8Array {
  const marks = new Uint8Array(weldedTo.length);
  for (const { kind, vertices } of repairSites) {
    const joinsStl = file.format === 'stl' && kind === 'welded-vertices';
    for (const vertex of vertices)
      if (!joinsStl || vertexDistance(file.positions, vertex, weldedTo[vertex]) > STL_PRECISION * frame.scale)
        marks[weldedTo[vertex]] = 1;
  }
  return marks;
}

/** One corner at each marked vertex, or at an even sample of them. */
function markedCorners(marks: Uint8Array, display: Display): Int32Array {
  const unseen = marks.slice();
  const sites = edgesWhere(display, (corner) => {
    const vertex = display.sourceVertices[display.triangles[corner]];
    const isNew = unseen[vertex] === 1;
    unseen[vertex] = 0;
    return isNew;
  });
  const stride = Math.ceil(sites.length / MOST_SITES);
  return sites.filter((_, i) => i % stride === 0);
}

export function repairsView(model: Model, display: Display): Pick<ModelView, 'repairs' | 'hadFaults' | 'repairSites'> {
  const { repairs } = model.mesh;
  const marks = faultMarks(model);
  return {
    repairs: repairs.map(describeRepair),
    hadFaults: marks.includes(1) || repairs.some(({ kind }) => kind !== 'welded-vertices'),
    repairSites: markedCorners(marks, display),
  };
}
