import { basename } from 'node:path';
import type { Context } from '../../core/context.js';
import { parseMesh, readMeshFile, type Resource } from '../../io/read-mesh.js';
import { encodeText } from '../../io/text.js';
import { modelOf, type Model } from '../../jobs/stages/model.js';
import { isDiagonal } from '../../mesh/piece.js';
import type { Notice } from '../../protocol/events.js';
import { extensionOf, PROJECT_EXTENSION } from '../../protocol/files.js';
import { SAMPLES, type SampleId } from '../../protocol/samples.js';
import type { ModelView } from '../../protocol/views.js';
import type { Project } from '../../jobs/project/read-project.js';
import { bodyOf } from './body.js';
import { displayOf, edgesWhere, type Display } from './display.js';
import { missingMaterials } from './missing-materials.js';
import { repairsView } from './repairs.js';

/** A model with all that the window's requests about it need. */
export interface Subject extends Model {
  display: Display;
}

export type Origin =
  { path: string } | { sample: SampleId } | { name: string; bytes: Uint8Array; resources: Resource[] };

export interface Loaded extends Partial<Omit<Project, 'file'>> {
  subject: Subject;
  view: ModelView;
  /** To be shown on opening. */
  notices: Notice[];
}

export async function sampleFile({ sample }: { sample: SampleId }, context: Context): Promise<Resource> {
  context.progress('Modelling the sample');
  const { sampleObj } = await import('../../../assets/samples/sample-obj.js');
  return { name: `${SAMPLES[sample].name}.obj`, bytes: encodeText(sampleObj(sample)) };
}

/** Loaded on demand, as its validator would slow the start of every command. */
const projects = (): Promise<typeof import('../../jobs/project/read-project.js')> =>
  import('../../jobs/project/read-project.js');

async function read(origin: Origin, context: Context): Promise<Pick<Project, 'file'> & Partial<Project>> {
  if ('path' in origin) {
    const isProject = extensionOf(basename(origin.path)) === PROJECT_EXTENSION;
    return isProject
      ? (await projects()).readProject(origin.path, context)
      : { file: await readMeshFile(origin.path, context) };
  }
  const { name, bytes, resources } =
    'sample' in origin ? { ...(await sampleFile(origin, context)), resources: [] } : origin;
  if (extensionOf(name) === PROJECT_EXTENSION) return (await projects()).parseProject(bytes, context);
  return { file: await parseMesh(bytes, name, context, resources) };
}

function viewOf(subject: Subject): ModelView {
  const { file, mesh, display } = subject;
  return {
    name: file.name,
    body: bodyOf(display, (h) => isDiagonal(display, h)),
    vertices: display.triangles.map((vertex) => display.sourceVertices[vertex]),
    vertexCount: file.positions.length / 3,
    faceCount: file.faceStarts.length - 1,
    hasUvs: file.cornerUvs !== undefined,
    pieces: mesh.pieces.map(({ vertexCount, sourceFaces, genus, boundaries }) => ({
      vertices: vertexCount,
      triangles: sourceFaces.length,
      genus,
      boundaries,
    })),
    boundaries: edgesWhere(display, (h) => display.twins[h] < 0),
    ...repairsView(subject, display),
  };
}

export async function load(origin: Origin, context: Context): Promise<Loaded> {
  const warnings: string[] = [];
  const { file, recipe, layout } = await read(origin, { ...context, warn: (message) => warnings.push(message) });
  const model = modelOf(file.name, file, {}, context);
  context.progress('Preparing the view');
  const subject = { ...model, display: displayOf(model.mesh) };
  // A project's user was told when its model was first opened.
  const remarks = warnings.map((message): Notice => ({ tone: 'warning', title: `About ${file.name}`, message }));
  const notices = recipe ? [] : remarks.concat(missingMaterials(file) ?? []);
  return { subject, view: viewOf(subject), recipe, layout, notices };
}
