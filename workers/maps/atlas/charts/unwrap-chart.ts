import { defineTask, type Context } from '../../../core/context.js';
import { HoloformError } from '../../../core/errors.js';
import { cutOpen } from '../../../mesh/cut.js';
import { gatherRows } from '../../../mesh/gather.js';
import { faceArea, surfaceArea } from '../../../mesh/metric.js';
import { topologyOf } from '../../../mesh/surface.js';
import { flatten, type Flattening } from '../../flatten.js';
import { untangle } from '../../untangle/untangle.js';
import { boundaryLength, chartOfPart, splitAlong, splitChart, type Chart } from '../chart.js';
import { coveredArea, doubleArea, islandOf, loopArea, type Island } from '../island.js';
import { handleSeams } from '../seams/handles.js';
import { planSeams } from '../seams/plan-seams.js';
import { flippedFaces, isOneToOne, touchingSides } from '../validity.js';
import { CrossCuts, mayTidy, type ShapePrices } from './cross-cuts.js';
import { halvingSeams, regularPolygon, relievingSeams } from './last-resort.js';
import { openCrushed } from './open-triangles.js';
import { FLATTEN_STAGE, relax } from './relax.js';

export interface ChartSettings {
  /** The price of seams against distortion: see `planSeams`. */
  price: number;
  /** Absent where charts are not to be split for the packing's sake. */
  shape?: ShapePrices;
  relaxSteps: number;
  /** Two parts of an outline stay this far apart, so that rounding cannot close the gap. */
  margin: number;
  /** The least area that the layout's coordinates can still tell from none. */
  leastArea: number;
}

/** A chart that is still to be judged, with its map if it has one. */
interface Draft {
  chart: Chart;
  uvs?: Float64Array;
  /** Its shape needs no further look. */
  isTidy?: boolean;
  /** It passed, but failed the last check. */
  isSpoilt?: boolean;
  /** Seams have just been run to its folds. */
  isRelieved?: boolean;
}

/** A larger chart is split several ways at once, and its parts are judged by its map. */
const LARGE_FACES = 30_000;
/** A chart with more triangles is worth another thread. */
const FORK_FACES = 4000;
/** No more than this share of a chart may get under the following share of its due texture. */
const STARVED_SHARE = 0.01;
const STARVED_SCALE = 0.3;

/** A boundary shorter than this, over the root of the area. */
const HARDLY_CUT = 6;
const MOST_TOUCHES = 4096;
/** So many folds are the noise of a scan, and are mended where they lie. More mean that the map is wrong as a whole. */
const FEW_FOLDS = { count: 8, share: 0.002 };
/** A relaxed map that touches itself goes back this share of the way, so many times. */
const RETREAT = { share: 0.35, attempts: 4 };
/** A starved chart is searched again at this share of the price, or of the root of its own area if that is less. */
const REPLAN = { ofPrice: 0.25, ofSize: 0.02 };

function scaleToArea(chart: Chart, uvs: Float64Array): void {
  const scale = Math.sqrt(surfaceArea(chart) / coveredArea(uvs, chart.triangles));
  for (let at = 0; at < uvs.length; at++) uvs[at] *= scale;
}

function areFew(folds: number[], chart: Chart): boolean {
  return folds.length <= FEW_FOLDS.count + FEW_FOLDS.share * chart.faces.length;
}

function tryFlatten(chart: Chart, context: Context): Flattening | undefined {
  try {
    const map = flatten(chart, context);
    openCrushed(chart, map.uvs);
    const folds = flippedFaces({ triangles: chart.triangles, uvs: map.uvs });
    if (folds.length > 0 && areFew(folds, chart)) {
      untangle(chart, { cut: cutOpen(chart, new Uint8Array(chart.twins.length)), uvs: map.uvs }, context);
    }
    return map;
  } catch (error) {
    if (error instanceof HoloformError && error.code === 'numerical') return undefined;
    throw error;
  }
}

/** The most starved triangle, if too much of the chart is starved. */
function starvedFace({ triangles, lengths }: Chart, uvs: Float64Array): number | undefined {
  let [excess, worst, least] = [0, 0, Infinity];
  for (let f = 0; 3 * f < triangles.length; f++) {
    const area = faceArea(lengths, f);
    const scale = doubleArea(uvs, triangles[3 * f], triangles[3 * f + 1], triangles[3 * f + 2]) / (2 * area);
    excess += area * (Number(scale < STARVED_SCALE) - STARVED_SHARE);
    if (scale < least) [worst, least] = [f, scale];
  }
  return excess > 0 ? worst : undefined;
}

/** The pairs of outer sides that meet at the tip of a dart whose lips overlap: the outline turns back to the left there. */
function overlappingTips({ uvs, loops: [outer], triangles }: Island): [number, number][] {
  const angles = new Map(Array.from(outer, (v) => [v, 0]));
  const isOuter = new Uint8Array(uvs.length / 2);
  for (const v of outer) isOuter[v] = 1;
  for (let h = 0; h < triangles.length; h++) {
    const a = triangles[h];
    if (!isOuter[a]) continue;
    const b = triangles[h - (h % 3) + ((h + 1) % 3)];
    const c = triangles[h - (h % 3) + ((h + 2) % 3)];
    const along = (k: number): number => (uvs[2 * b + k] - uvs[2 * a + k]) * (uvs[2 * c + k] - uvs[2 * a + k]);
    angles.set(a, (angles.get(a) ?? 0) + Math.atan2(doubleArea(uvs, a, b, c), along(0) + along(1)));
  }
  return [...outer.keys()]
    .filter((place) => (angles.get(outer[place]) ?? 0) > 2 * Math.PI)
    .map((place) => [(place + outer.length - 1) % outer.length, place]);
}

/** Turns charts into islands, splitting them until each is one-to-one, fed and easy to pack. Every split ends it sooner. */
class Unwrapping {
  readonly islands: Island[] = [];
  private readonly settings: ChartSettings;
  private readonly context: Context;

  constructor(settings: ChartSettings, context: Context) {
    this.settings = settings;
    this.context = context;
  }

  /** Returns the drafts that take this one's place: none once it is an island. */
  judge({ chart, uvs: inherited, isTidy, isSpoilt, isRelieved }: Draft): Draft[] {
    if (isSpoilt) return this.halve(chart, 0);
    const { genus, boundaries } = topologyOf(chart);
    if (genus > 0) return this.openHandles(chart);
    if (boundaries === 0) return this.replan(chart, 0);
    const map = inherited ? undefined : tryFlatten(chart, this.context);
    const uvs = inherited?.slice() ?? map?.uvs;
    if (!uvs) return this.halve(chart, 0);
    scaleToArea(chart, uvs);
    const island = islandOf(chart, uvs);
    const flipped = flippedFaces(island);
    if (flipped.length > 0) {
      return !isRelieved && areFew(flipped, chart) ? this.relieve(chart, flipped) : this.halve(chart, flipped[0]);
    }
    island.loops.sort((a, b) => loopArea(uvs, b) - loopArea(uvs, a));

    const untangling = this.untanglingSeams(chart, island);
    if (untangling) return this.split(chart, uvs, untangling);
    const tidying = isTidy ? undefined : this.tidyingSeams(chart, island);
    if (tidying) return this.split(chart, uvs, tidying).map((part) => ({ ...part, isTidy: this.isLarge(chart) }));
    if (!isOneToOne(island)) return this.halve(chart, 0);
    // Relaxing needs the chart's own factor, and starts best from its own map.
    if (!map && this.settings.relaxSteps > 0) return [{ chart, isTidy }];
    const relaxed = map ? this.relaxed(chart, island, map) : island;
    const starved = starvedFace(chart, relaxed.uvs);
    if (starved !== undefined) return this.replan(chart, starved);
    this.islands.push(relaxed);
    return [];
  }

  private relaxed(chart: Chart, island: Island, { factor }: Flattening): Island {
    const { relaxSteps, margin } = this.settings;
    if (relaxSteps === 0) return island;
    const uvs = island.uvs.slice();
    relax(chart, { uvs, factor }, relaxSteps, this.context);
    // Relaxing may close a dart too far. Then go only part of the way.
    for (let attempt = 0; attempt < RETREAT.attempts; attempt++) {
      scaleToArea(chart, uvs);
      const moved = { ...island, uvs };
      if (touchingSides(moved, 1, margin).length === 0 && isOneToOne(moved)) return moved;
      for (let at = 0; at < uvs.length; at++) uvs[at] += RETREAT.share * (island.uvs[at] - uvs[at]);
    }
    return island;
  }

  private untanglingSeams(chart: Chart, island: Island): Uint8Array | undefined {
    const pairs = touchingSides(island, MOST_TOUCHES, this.settings.margin);
    if (pairs.length === 0) return undefined;
    const cuts = new CrossCuts(chart, island);
    const touched = new Set(pairs.flat());
    let side = 0;
    const touchedLoops = island.loops.filter((loop) => loop.filter(() => touched.has(side++)).length > 0);
    const holes = touchedLoops.filter((loop) => loop !== island.loops[0]);
    return holes.length > 0
      ? cuts.toHoles(holes)
      : cuts.parting([...pairs, ...overlappingTips(island)], this.isLarge(chart));
  }

  private tidyingSeams(chart: Chart, island: Island): Uint8Array | undefined {
    const { shape } = this.settings;
    return shape && mayTidy(island, shape)
      ? new CrossCuts(chart, island).tidying(shape, this.isLarge(chart))
      : undefined;
  }

  private split(chart: Chart, uvs: Float64Array, seams: Uint8Array): Draft[] {
    const parts = splitAlong(chart, seams);
    if (parts[0].vertexCount === chart.vertexCount && parts.length === 1) return this.halve(chart, 0);
    const keepsMap = parts.length > 1 && this.isLarge(chart);
    return parts.map((part) => ({
      chart: chartOfPart(chart, part),
      uvs: keepsMap ? gatherRows(uvs, part.vertices, 2) : undefined,
    }));
  }

  private isLarge(chart: Chart): boolean {
    return chart.faces.length > LARGE_FACES;
  }

  /** A search that starts on a closed ring can stall, since no one seam helps until the ring is open. */
  private openHandles(chart: Chart): Draft[] {
    const { context, settings } = this;
    const opened = this.cut(chart, handleSeams(chart, context), 0);
    if (!settings.shape || boundaryLength(chart) > HARDLY_CUT * Math.sqrt(surfaceArea(chart))) return opened;
    const parts = opened.flatMap((draft) => splitChart(draft.chart, planSeams(draft.chart, settings.price, context)));
    return parts.map((part) => ({ chart: part }));
  }

  private relieve(chart: Chart, folds: number[]): Draft[] {
    return this.cut(chart, relievingSeams(chart, folds), folds[0]).map((part) => ({ ...part, isRelieved: true }));
  }

  /** Cuts more, at a price that suits the chart's own size. */
  private replan(chart: Chart, face: number): Draft[] {
    const price = Math.min(REPLAN.ofPrice * this.settings.price, REPLAN.ofSize * Math.sqrt(surfaceArea(chart)));
    return this.cut(chart, planSeams(chart, price, this.context), face);
  }

  private cut(chart: Chart, seams: Uint8Array, face: number): Draft[] {
    const parts = splitChart(chart, seams);
    if (parts.length === 1 && parts[0].vertexCount === chart.vertexCount) return this.halve(chart, face);
    return parts.map((part) => ({ chart: part }));
  }

  private halve(chart: Chart, face: number): Draft[] {
    const parts = splitChart(chart, halvingSeams(chart, face));
    if (parts.length > 1) return parts.map((part) => ({ chart: part }));
    this.islands.push(islandOf(chart, regularPolygon(chart, Math.max(this.settings.leastArea, surfaceArea(chart)))));
    return [];
  }
}

interface Job {
  drafts: Draft[];
  settings: ChartSettings;
}

/** Of several large drafts, all but one are offered to other threads. */
export function unwrapDrafts({ drafts, settings }: Job, context: Context): Island[] {
  const unwrapping = new Unwrapping(settings, context);
  const forks: (() => Island[])[] = [];
  const pending: Draft[] = [];
  const share = (fresh: Draft[]): void => {
    fresh.sort((a, b) => b.chart.faces.length - a.chart.faces.length);
    fresh.forEach((draft, i) => {
      if (i === 0 || draft.chart.faces.length < FORK_FACES) pending.push(draft);
      else forks.push(context.fork(unwrapTask, { drafts: [draft], settings }));
    });
  };
  share(drafts);
  for (let draft = pending.pop(); draft; draft = pending.pop()) {
    context.progress(FLATTEN_STAGE);
    share(unwrapping.judge(draft));
  }
  return unwrapping.islands.concat(forks.flatMap((join) => join()));
}

const unwrapTask = defineTask('atlas-charts', unwrapDrafts);
