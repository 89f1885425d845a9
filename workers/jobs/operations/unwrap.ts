import { withoutThreads } from '../../core/context.js';
import { checkWritable } from '../../io/atomic-file.js';
import { refuseToOverwrite, refuseToReplaceTexture } from '../../io/export-files.js';
import { DEFAULT_LAYOUT_OPTIONS } from '../../maps/layout.js';
import { measureSphere } from '../../maps/quality/sphere-quality.js';
import { measureUvsTask } from '../../maps/quality/uv-quality.js';
import { sphereLayout } from '../../maps/sphere/sphere-layout.js';
import { share } from '../pool/share.js';
import type { JobContext } from '../pool/thread-context.js';
import type { MeshInput, SphereOptions, SphereReport, UnwrapOptions, UnwrapReport } from '../public-types.js';
import { layOut, unwrapReport } from '../stages/layout.js';
import { concerning, labelOf, loadModel, meshReport, requirePositions } from '../stages/model.js';
import { checkOutput, meshFiles, pictureFile, pictureFormat, writeFiles } from '../stages/output.js';
import { isWorthThreads } from '../stages/warm-up.js';
import { projectLayout } from '../project/project-layout.js';
import { asksForLayout, checkLayoutOptions, checkMethod } from './check-options.js';

export function unwrap(
  { input, options }: { input: MeshInput; options: UnwrapOptions },
  context: JobContext,
): Promise<UnwrapReport & { uvs: Float64Array }> {
  const { pictures = [] } = options;
  checkLayoutOptions(options);
  checkOutput(options, [input]);
  for (const path of pictures) {
    pictureFormat(path);
    refuseToOverwrite(path, [labelOf(input)]);
    checkWritable(path);
  }
  return concerning(labelOf(input), async () => {
    const model = await loadModel(input, options, context, { solvesWhole: (options.layout ?? 'atlas') !== 'atlas' });
    requirePositions(model);
    const solving = isWorthThreads(model.file) ? context : withoutThreads(context);
    const project = asksForLayout(options) ? undefined : model.project;
    if (model.project && !project) {
      context.warn(
        "The project's mesh is unwrapped anew by the given options alone, without its settings, seams and edits.",
      );
    }
    if (!options.overwriteInput) for (const path of pictures) refuseToReplaceTexture(path, model.file);
    const layout = project ? projectLayout(model, project, context) : layOut(model, options, solving);
    const settings = project?.recipe.settings;
    const kind = options.layout ?? settings?.layout ?? 'atlas';
    const textureSize = options.textureSize ?? settings?.textureSize ?? DEFAULT_LAYOUT_OPTIONS.textureSize;
    const uvs = share(layout.cornerUvs);
    const { positions, faceStarts, corners } = model.file;
    const joinQuality = solving.fork(measureUvsTask, { mesh: { positions, faceStarts, corners }, uvs });
    const files = await meshFiles(model, { cornerUvs: uvs }, options, context);
    for (const path of pictures) files.push(await pictureFile(path, model, uvs, textureSize, context));
    writeFiles(files, context);
    return { ...unwrapReport(model, kind, layout, joinQuality()), uvs };
  });
}

export function sphere(
  { input, options }: { input: MeshInput; options: SphereOptions },
  context: JobContext,
): Promise<SphereReport & { positions: Float64Array }> {
  const { method = 'direct', step, threshold } = options;
  checkMethod(options);
  checkOutput(options, [input]);
  return concerning(labelOf(input), async () => {
    const model = await loadModel(input, options, context);
    requirePositions(model);
    const { positions, converged } = sphereLayout(model.mesh, { method, step, threshold }, context);
    const quality = measureSphere(model.file, positions);
    if (quality.flipped > 0)
      context.warn(`${quality.flipped} of the triangles are mirrored or collapsed on the sphere.`);
    writeFiles(await meshFiles(model, { positions }, options, context), context);
    return { ...meshReport(model), quality, converged, positions };
  });
}
