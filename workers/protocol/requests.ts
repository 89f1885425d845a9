import * as z from 'zod/mini';
import { isActionId, type ActionId } from './actions.js';
import { isExportKind, type ExportKind } from './files.js';
import { index, settingsSchema, similaritySchema, vertexPairs } from '../jobs/project/recipe.js';
import { isSampleId, type SampleId } from './samples.js';
import type { CurveView, LevelView, MixView } from './views.js';

const nothing = z.object({});
const text = z.string().check(z.maxLength(1000));
const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array);
const method = z.enum(['direct', 'paper']);
const tolerance = z.optional(z.number().check(z.positive()));

const dialog = z.object({ kind: z.literal('dialog') });
const upload = z.object({ kind: z.literal('upload'), files: z.array(z.object({ name: text, bytes })) });

/** No source is a path: the window can open only what the user picked. */
const source = z.discriminatedUnion('kind', [
  dialog,
  upload,
  z.object({ kind: z.literal('sample'), id: z.custom<SampleId>(isSampleId) }),
  z.object({ kind: z.enum(['recent', 'recovery']), id: text }),
]);

const librarySource = z.discriminatedUnion('kind', [dialog, upload, z.object({ kind: z.literal('samples') })]);

/** All that the window may ask, with what each request must hold. Corners and triangles are those of geometry.ts. */
const REQUESTS = {
  /** A page that has just loaded is sent every topic. */
  hello: nothing,
  setTheme: z.object({ theme: z.enum(['system', 'light', 'dark']) }),
  showActions: z.object({
    states: z.array(
      z.object({ id: z.custom<ActionId>(isActionId), enabled: z.boolean(), checked: z.optional(z.boolean()) }),
    ),
  }),
  cancel: nothing,

  open: z.object({ source }),
  close: nothing,
  answer: z.object({ choice: z.enum(['save', 'discard', 'cancel']) }),
  forget: z.object({ kind: z.enum(['recent', 'recovery']), id: text }),
  save: z.object({ askWhere: z.boolean() }),
  export: z.object({ kind: z.custom<ExportKind>(isExportKind) }),
  saveScreenshot: z.object({ png: bytes }),

  /** Changes with one `gesture` are undone together. */
  change: z.object({ label: text, settings: settingsSchema, gesture: z.optional(index) }),
  drawSeam: z.object({ from: index, to: index }),
  eraseSeam: z.object({ edge: index }),
  moveIslands: z.object({ triangles: z.array(index), similarity: similaritySchema }),
  repack: nothing,
  undo: nothing,
  redo: nothing,
  retry: nothing,

  path: z.object({ from: index, to: index }),
  seamRun: z.object({ edge: index }),
  mix: z.object({ form: index }),
  /** From 0, the base mesh, to 1, the whole mesh. */
  level: z.object({ detail: z.number().check(z.gte(0), z.lte(1)) }),
  harmonicForm: z.object({ form: index }),
  mapToSphere: z.object({ method }),
  analyze: z.object({ method, tolerance }),
  curve: z.object({ vertices: z.array(index) }),

  openPartner: z.object({ source }),
  compare: z.object({ tolerance }),
  match: z.object({ landmarks: vertexPairs }),
  openLibrary: z.object({ source: librarySource }),
};

export type RequestName = keyof typeof REQUESTS;
export type RequestInput<Name extends RequestName> = z.infer<(typeof REQUESTS)[Name]>;
export type Source = z.infer<typeof source>;
export type LibrarySource = z.infer<typeof librarySource>;
export type Upload = z.infer<typeof upload>;

interface Replies {
  /** Edges. */
  path: Int32Array;
  /** The edges that `eraseSeam` would erase. */
  seamRun: Int32Array;
  mix: MixView;
  level: LevelView;
  /** The form's integral at each corner. */
  harmonicForm: Float32Array;
  curve: CurveView;
}

/** The other requests show their results through topics. */
export type Reply<Name extends RequestName> = (Name extends keyof Replies ? Replies[Name] : void) | undefined;

const envelopeSchema = z.object({
  id: index,
  name: z.custom<RequestName>((name) => typeof name === 'string' && Object.hasOwn(REQUESTS, name)),
  input: z.unknown(),
});

export interface Request<Name extends RequestName = RequestName> {
  id: number;
  name: Name;
  input: RequestInput<Name>;
}

/** Throws where the message is not a request with all that it must hold. */
export function parseRequest(message: unknown): Request {
  const { id, name, input } = envelopeSchema.parse(message);
  return { id, name, input: REQUESTS[name].parse(input) };
}
