// What each of the two panes shows, as a function of the host's state and the user's choices.
import { computed } from '@preact/signals';
import type { MapView, ModelView } from '../../workers/protocol/views.js';
import { host } from '../host/topics.js';
import type { Figure, Paint, Stroke } from '../scene/figure.js';
import { INK, loopColour } from '../scene/palette.js';
import { numberedGrid } from '../scene/pictures.js';
import { inPlane, inSpace, type Places } from '../scene/places.js';
import { rememberFor } from '../scene/remember.js';
import { gridRibbon } from '../scene/ribbons.js';
import { curve, draftUvs, selectedIslands } from '../state/editing.js';
import * as view from '../state/view.js';
import { morphedPlaces } from './morph.js';
import { boundaryStrokes, loopStrokes, strokesAt } from './strokes.js';

/** About how many cells of a pattern lie along the square root of the surface's area. */
const CELLS_ACROSS = 34;
/** The same for copies of a picture, where the layout does not fix that itself. */
const PICTURES_ACROSS = 2.5;
const LEVEL_LINES = 16;

const ATLAS_BACKDROP: Stroke[] = [
  { ribbon: gridRibbon(0, 1, 1 / 8), colour: INK.grid, width: 1, opacity: 0.16 },
  { ribbon: gridRibbon(0, 1, 1), colour: INK.grid, width: 1.2, opacity: 0.75 },
];
const PLANE_BACKDROP: Stroke[] = [{ ribbon: gridRibbon(-200, 200, 1), colour: INK.grid, width: 1, opacity: 0.16 }];

export const uvs = computed(() => draftUvs.value ?? host.map.value?.uvs);

const paint = computed((): Paint => {
  const map = host.map.value;
  const pattern = view.pattern.value;
  if (!map || pattern === 'clay') return { kind: 'clay' };
  if (pattern === 'angle' || pattern === 'area') return { kind: 'heat', heat: pattern };
  const turn = (view.patternTurn.value * Math.PI) / 180;
  const fineness = 2 ** -view.patternScale.value;
  const perRoot = fineness / Math.sqrt(map.uvArea);
  // A tiling stays seamless only with whole copies of the pattern in each repeat.
  const whole = (density: number, step: number): number =>
    map.layout === 'tile' ? step * Math.max(1, Math.round(density / step)) : density;
  if (pattern !== 'image' && pattern !== 'numbers')
    return { kind: pattern, density: whole(CELLS_ACROSS * perRoot, 2), turn };
  const own = pattern === 'image' ? view.image.value : undefined;
  const density = map.layout === 'global' ? PICTURES_ACROSS * perRoot : fineness;
  return { kind: 'picture', picture: own ?? numberedGrid(), density: whole(density, 1), turn };
});

const selection = computed(() => {
  const chosen = selectedIslands.value;
  const islands = host.map.value?.islands;
  if (!islands || chosen.size === 0) return undefined;
  const marks = new Uint8Array(3 * islands.length);
  for (let t = 0; t < islands.length; t++)
    if (chosen.has(islands[t])) marks[3 * t] = marks[3 * t + 1] = marks[3 * t + 2] = 255;
  return marks;
});

function bare({ body }: Pick<ModelView, 'body'>, subject: object): Figure {
  return {
    subject,
    space: 'surface',
    body,
    places: inSpace(body.positions),
    flatness: 0,
    roundness: 0,
    paint: { kind: 'clay' },
    tintsIslands: view.overlays.value.islands,
    wireframe: view.overlays.value.wireframe,
    backdrop: [],
    strokes: [],
  };
}

/** The open model with its texture and overlays, wherever its corners are put. */
function dressed(model: ModelView, places: Places): Figure {
  const figure = { ...bare(model, model), places, uvs: uvs.value, strokes: strokesAt(model, places) };
  const form = view.formValues.value;
  if (view.workspace.value === 'report') return { ...figure, highlight: curve.value?.region };
  if (view.workspace.value === 'stages' && view.stage.value === 'forms' && form) {
    const colour = loopColour(form.form % view.mainGenus.value);
    return { ...figure, paint: { kind: 'levels', values: form.values, density: LEVEL_LINES, colour } };
  }
  return { ...figure, paint: paint.value, facts: host.map.value?.facts, highlight: selection.value };
}

export const leftFigure = computed((): Figure | undefined => {
  const model = host.model.value;
  if (!model) return undefined;
  const stage = view.workspace.value === 'stages' ? view.stage.value : undefined;
  const level = stage === 'simplify' && view.level.value;
  if (level)
    return { ...bare(level, model), wireframe: true, strokes: loopStrokes(level.loops, inSpace(level.body.positions)) };
  const morphed = stage === 'morph' && morphedPlaces.value;
  if (!morphed) return dressed(model, inSpace(model.body.positions));
  const share = view.morph.value;
  return { ...dressed(model, morphed), ...(view.showsSphere.value ? { roundness: share } : { flatness: share ** 3 }) };
});

/** One object for each kind of domain of a model, so that the camera stays put while a map is being steered. */
const domainsOf = rememberFor<ModelView, Record<MapView['layout'] | 'sphere', object>>(() => ({
  atlas: {},
  global: {},
  tile: {},
  sphere: {},
}));

function domainFigure(model: ModelView): Figure | undefined {
  const map = host.map.value;
  if (view.showsSphere.value) {
    const points = host.sphere.value?.points;
    return (
      points && { ...dressed(model, inSpace(points)), subject: domainsOf(model).sphere, space: 'sphere', roundness: 1 }
    );
  }
  if (!map || !uvs.value) return undefined;
  const backdrop = map.layout === 'atlas' ? ATLAS_BACKDROP : PLANE_BACKDROP;
  return {
    ...dressed(model, inPlane(uvs.value)),
    subject: domainsOf(model)[map.layout],
    space: 'plane',
    flatness: 1,
    backdrop,
  };
}

function partnerFigure(partner: ModelView): Figure {
  const figure = { ...bare(partner, partner), strokes: boundaryStrokes(partner, inSpace(partner.body.positions)) };
  const carried = host.carried.value;
  return carried ? { ...figure, ...carried, paint: paint.value } : figure;
}

export const rightFigure = computed((): Figure | undefined => {
  const model = host.model.value;
  if (!model) return undefined;
  switch (view.workspace.value) {
    case 'unwrap':
      return domainFigure(model);
    case 'match':
      return host.partner.value && partnerFigure(host.partner.value);
    case 'stages':
      if (view.stage.value === 'simplify')
        return { ...dressed(model, inSpace(model.body.positions)), paint: { kind: 'clay' } };
      return view.stage.value === 'convergence' ? undefined : domainFigure(model);
    default:
      return undefined;
  }
});
