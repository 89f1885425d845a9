import { HoloformError } from '../../core/errors.js';
import type { AtlasOptions } from '../layout.js';
import type { Spacing } from './packing/pack.js';

const LARGEST_TEXTURE = 65_536;

function demand(holds: boolean, message: string): void {
  if (!holds) throw new HoloformError('bad-option', message);
}

export function checkSpacing({ textureSize, padding }: Spacing): void {
  demand(
    Number.isInteger(textureSize) && textureSize >= 1 && textureSize <= LARGEST_TEXTURE,
    `The texture size is ${textureSize}. Give a whole number of texels from 1 to ${LARGEST_TEXTURE}.`,
  );
  demand(
    padding >= 0 && padding < textureSize,
    `The padding is ${padding}. Give a number of texels from 0 to under the texture size, ${textureSize}.`,
  );
}

export function checkAtlasOptions(options: AtlasOptions, vertexCount: number): void {
  const { flatness, seams, protect } = options;
  demand(flatness >= 0 && flatness <= 1, `The flatness is ${flatness}. Give a number from 0 to 1.`);
  checkSpacing(options);
  for (const pair of [...seams, ...protect]) {
    demand(
      pair?.length === 2,
      'Seams and protected edges are lists of pairs of vertices, such as [[0, 40], [40, 75]].',
    );
  }
  for (const vertex of [...seams, ...protect].flat()) {
    demand(
      Number.isInteger(vertex) && vertex >= 0 && vertex < vertexCount,
      `There is no vertex ${vertex} for a seam or a protected edge. Vertices count from 0 to ${vertexCount - 1}.`,
    );
  }
}
