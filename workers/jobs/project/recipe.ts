import * as z from 'zod/mini';

export const index = z.int().check(z.nonnegative());
const between = (least: number, most: number): z.ZodMiniNumber<number> => z.number().check(z.gte(least), z.lte(most));
export const vertexPairs = z.array(z.tuple([index, index]));

/** The options of `unwrap`. Seams and protected edges are listed edge by edge. */
export const settingsSchema = z.object({
  layout: z.enum(['atlas', 'global', 'tile']),
  flatness: between(0, 1),
  textureSize: z.int().check(z.gte(64), z.lte(16384)),
  padding: between(0, 256),
  seams: vertexPairs,
  protect: vertexPairs,
  keepSeams: z.boolean(),
  coefficients: z.optional(z.array(z.tuple([z.number(), z.number()]))),
  zeros: z.array(index),
  punctures: z.union([z.array(index), z.literal('auto')]),
  repeats: between(0.01, 4096),
});

export const similaritySchema = z
  .tuple([between(-1e6, 1e6), between(-1e6, 1e6), between(-1e6, 1e6), between(-1e6, 1e6)])
  .check(z.refine(([a, b]) => Math.hypot(a, b) > 1e-6));

/** An island is named by any one of the file's faces in it. */
const islandEditSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('move'), faces: z.array(index), similarity: similaritySchema }),
  z.object({ kind: z.literal('repack') }),
]);

/** All that leads from a mesh to its UVs: the layout's settings, then what was done to the islands by hand. */
export const recipeSchema = z.object({ settings: settingsSchema, arrangement: z.array(islandEditSchema) });

export type Settings = z.infer<typeof settingsSchema>;
export type IslandEdit = z.infer<typeof islandEditSchema>;
export type Recipe = z.infer<typeof recipeSchema>;
