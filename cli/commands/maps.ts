import { Option, type Command } from 'commander';
import { sphere, unwrap } from '../../workers/index.js';
import type { SphereOptions, UnwrapOptions } from '../../workers/jobs/public-types.js';
import { DEFAULT_LAYOUT_OPTIONS as DEFAULTS, type VertexPair } from '../../workers/maps/layout.js';
import {
  complexList,
  decimal,
  repeatable,
  vertexList,
  vertexPath,
  wholeNumber,
  withCommonFlags,
  withExamples,
  withMethodFlags,
  withOutputFlags,
  type JsonFlag,
} from '../arguments.js';
import { describeSphere, describeUnwrap } from '../reports/maps.js';
import type { Terminal } from '../terminal.js';

type UnwrapFlags = UnwrapOptions & JsonFlag & { output: string; seam?: VertexPair[]; picture?: string[] };

export function addUnwrap(program: Command, terminal: Terminal): void {
  const command = program
    .command('unwrap')
    .description('give a mesh UVs that keep angles true, and change nothing else')
    .argument('<mesh>', 'an OBJ, PLY, STL, OFF, glTF or GLB file, or a .holoform project');
  withOutputFlags(command)
    .option('--checker', 'add a checkerboard material, so that the result shows in any viewer')
    .option('--picture <file>', 'draw the layout in an .svg or .png file; may be repeated', repeatable)
    .addOption(
      new Option(
        '--layout <layout>',
        'atlas (default) to paint and bake, global for one conformal map, tile for seamless repeating textures',
      ).choices(['atlas', 'global', 'tile']),
    )
    .optionsGroup('Atlas:')
    .option(
      '--flatness <share>',
      `0 for the shortest seams, 1 for the least distortion (default: ${DEFAULTS.flatness})`,
      decimal,
    )
    .option('--texture-size <texels>', `of the texture and the picture (default: ${DEFAULTS.textureSize})`, wholeNumber)
    .option('--padding <texels>', `between islands (default: ${DEFAULTS.padding})`, decimal)
    .option('--seam <i,j,...>', 'cut along the path through these vertices; may be repeated', vertexPath)
    .option('--protect <i,j,...>', 'keep seams off the path through these vertices; may be repeated', vertexPath)
    .option('--keep-seams', "cut wherever the input's own UVs are cut")
    .optionsGroup('Global and tile:')
    .option(
      '--coefficients <re,im,...>',
      'the holomorphic form (default: the one with the most even scale)',
      complexList,
    )
    .option('--zeros <i,j,...>', 'pin up to genus - 1 zeros to these vertices', vertexList)
    .option('--punctures <i,j,...|auto>', 'puncture at these vertices, or at the extremities', (text) =>
      text === 'auto' ? text : vertexList(text),
    )
    .option(
      '--repeats <count>',
      `texture repeats across the surface, for tile (default: ${DEFAULTS.repeats})`,
      decimal,
    );
  withExamples(
    withCommonFlags(withMethodFlags(command)),
    'unwrap model.obj -o model-uv.obj',
    'unwrap scan.ply -o scan.glb --checker --picture layout.png',
    'unwrap model.obj -o tiled.obj --layout tile --repeats 12',
    'unwrap work.holoform -o model-uv.obj',
  ).action(async (mesh: string, { json, seam, picture, ...flags }: UnwrapFlags) => {
    const result = await unwrap(mesh, { ...flags, seams: seam, pictures: picture, ...terminal.control(mesh) });
    terminal.report(json, { ...result, uvs: undefined }, () =>
      describeUnwrap(result, [flags.output, ...(picture ?? [])]),
    );
  });
}

export function addSphere(program: Command, terminal: Terminal): void {
  const command = program
    .command('sphere')
    .description('map a surface of genus 0 conformally onto the unit sphere')
    .argument('<mesh>', 'a mesh with no handles; it may have holes');
  withExamples(withCommonFlags(withMethodFlags(withOutputFlags(command))), 'sphere head.obj -o ball.obj').action(
    async (mesh: string, { json, ...flags }: SphereOptions & JsonFlag & { output: string }) => {
      const result = await sphere(mesh, { ...flags, ...terminal.control(mesh) });
      terminal.report(json, { ...result, positions: undefined }, () => describeSphere(result, flags.output));
    },
  );
}
