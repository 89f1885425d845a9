import { analyzeSubject, curveView, mapToSphere } from './work/analysis.js';
import { carryTexture } from './work/carrying.js';
import { harmonicValues, mixingBasis, splitMix } from './work/forms.js';
import { levelView } from './work/levels.js';
import { mapLibrary, rankSubject } from './work/library.js';
import { load, sampleFile } from './work/loading.js';
import { makeMap } from './work/mapping.js';
import { compareSubjects, matchSubjects } from './work/pairing.js';
import { markEdges, pathBetween, runThrough } from './work/seam-paths.js';
import { write } from './work/writing.js';

/** The app's heavy work, one stage at a time, so that the session can keep each stage's result. It runs in a worker. */
export const studioOperations = {
  load,
  sampleFile,
  makeMap,
  markEdges,
  pathBetween,
  runThrough,
  mixingBasis,
  splitMix,
  harmonicValues,
  levelView,
  analyzeSubject,
  curveView,
  mapToSphere,
  compareSubjects,
  matchSubjects,
  carryTexture,
  mapLibrary,
  rankSubject,
  write,
};
