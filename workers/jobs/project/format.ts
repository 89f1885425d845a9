// A project is a zip archive; docs/project-files.md describes it. A change to what is here needs a new FORMAT, and
// the reader must go on opening every older one.
import * as z from 'zod/mini';
import { index, recipeSchema } from './recipe.js';

export const FORMAT = 1;
export const KIND = 'holoform-project';

export const MANIFEST_ENTRY = 'project.json';
export const MESH_ENTRY = 'mesh';
export const UVS_ENTRY = 'uvs.f64';
export const resourceEntry = (n: number): string => `resources/${n}`;

export const headerSchema = z.object({ format: z.int().check(z.positive()), kind: z.literal(KIND) });

const pieceSchema = z.object({
  zeros: z.optional(z.array(z.object({ vertex: index, order: z.int() }))),
  punctures: z.optional(z.array(index)),
  coefficients: z.optional(z.array(z.tuple([z.number(), z.number()]))),
});

export const manifestSchema = z.object({
  mesh: z.object({
    name: z.string().check(z.minLength(1), z.maxLength(1000)),
    /** Where the mesh lay, from the project's folder. Nothing is read there: it only keeps `mtllib` pointing right. */
    folder: z.optional(z.string()),
    resources: z.array(z.string()),
  }),
  recipe: recipeSchema,
  /** Present with the UVs. */
  pieces: z.optional(z.array(pieceSchema)),
});

export type Manifest = z.infer<typeof headerSchema> & z.infer<typeof manifestSchema>;
