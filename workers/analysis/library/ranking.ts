import { sameTopology } from '../../mesh/surface.js';
import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { energyGap } from '../least-energies.js';
import type { SearchHit, SearchMatch, SearchReport } from '../report-types.js';
import type { Signature } from './signature.js';

export interface NamedSignature {
  file: string;
  signature: Signature;
}

/** Infinite where the topology differs. */
function conformalDistance(a: Signature, b: Signature): number {
  return sameTopology(a, b) ? energyGap(a.energies, b.energies) : Infinity;
}

/** The root mean square difference of the curvature profiles. */
function shapeDistanceOf({ profile: a }: Signature, { profile: b }: Signature): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return Math.sqrt(sum / a.length);
}

export function rankLibrary(query: Signature, entries: NamedSignature[]): SearchReport {
  const matches: SearchMatch[] = [];
  const others: SearchHit[] = [];
  for (const { file, signature } of entries) {
    const { genus, boundaries } = signature;
    const distance = conformalDistance(query, signature);
    const shapeDistance = shapeDistanceOf(query, signature);
    if (distance < Infinity) matches.push({ file, distance, shapeDistance, genus, boundaries });
    else others.push({ file, shapeDistance, genus, boundaries });
  }
  matches.sort((first, second) => first.distance - second.distance || first.shapeDistance - second.shapeDistance);
  others.sort((first, second) => first.shapeDistance - second.shapeDistance);
  return { format: 1, matches, others };
}

/** All pairs of a library, ready to draw: in this order of the files, each cluster is one block on the diagonal. */
export interface DistanceMap {
  files: string[];
  /** Row by row, as `SearchMatch.distance`; infinite where the topology differs. */
  distances: Float32Array;
  /** Row by row, as `SearchHit.shapeDistance`. */
  shapeDistances: Float32Array;
  /** For each file, rising from 0. Files share a cluster where a chain of small enough distances joins them. */
  clusters: Int32Array;
}

const MOST_MAPPED_FILES = 4000;
/** Remeshing or light noise moves a surface by less than this. */
const CLUSTER_DISTANCE = 0.05;

export function distanceMap(
  entries: NamedSignature[],
  { clusterDistance = CLUSTER_DISTANCE }: { clusterDistance?: number },
  context: Context,
): DistanceMap {
  const count = entries.length;
  if (count > MOST_MAPPED_FILES) {
    throw new HoloformError(
      'limit',
      `A heat map shows up to ${MOST_MAPPED_FILES} files, not ${count}. Index a smaller folder.`,
    );
  }
  const chain = nearestFirst(entries, context);
  const distances = new Float32Array(count * count);
  const shapeDistances = new Float32Array(count * count);
  chain.forEach(({ signature }, i) => {
    context.progress('Measuring the distances', i / count);
    for (let j = 0; j < i; j++) {
      distances[i * count + j] = distances[j * count + i] = conformalDistance(signature, chain[j].signature);
      shapeDistances[i * count + j] = shapeDistances[j * count + i] = shapeDistanceOf(signature, chain[j].signature);
    }
  });
  let cluster = -1;
  const clusters = Int32Array.from(chain, ({ distance }) => (distance <= clusterDistance ? cluster : ++cluster));
  return { files: chain.map(({ file }) => file), distances, shapeDistances, clusters };
}

/** A file, with how far it is from the nearest of those placed before it. */
interface Link extends NamedSignature {
  distance: number;
  shapeDistance: number;
}

/** Prim's order: it leaves no single-linkage cluster, at any threshold, before it has been through all of it. */
function nearestFirst(entries: NamedSignature[], context: Context): Link[] {
  const waiting = entries
    .map(({ file, signature }) => ({ file, signature, distance: Infinity, shapeDistance: Infinity }))
    .sort(({ signature: a }, { signature: b }) => a.boundaries - b.boundaries || a.genus - b.genus);
  const isNearer = (a: Link, b: Link): boolean =>
    a.distance < b.distance || (a.distance === b.distance && a.shapeDistance < b.shapeDistance);
  return entries.map((_, placed) => {
    context.progress('Sorting the files into clusters', placed / entries.length);
    const nearest = waiting.reduce((best, link, i) => (isNearer(link, waiting[best]) ? i : best), 0);
    const [link] = waiting.splice(nearest, 1);
    for (const other of waiting) {
      const distance = conformalDistance(link.signature, other.signature);
      if (distance === Infinity) continue;
      other.distance = Math.min(other.distance, distance);
      other.shapeDistance = Math.min(other.shapeDistance, shapeDistanceOf(link.signature, other.signature));
    }
    return link;
  });
}
