import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { serialContext } from '../../workers/core/context.js';
import { SAMPLE_IDS, SAMPLES } from '../../workers/protocol/samples.js';
import { load } from '../../workers/studio/work/loading.js';

test.each(SAMPLE_IDS)('the sample %s is one clean piece, with the topology that its card states', async (sample) => {
  const { view } = await load({ sample }, serialContext());
  const { genus, boundaries } = SAMPLES[sample];
  expect(view.pieces).toMatchObject([{ genus, boundaries }]);
  expect(view.repairs).toEqual([]);
  expect(existsSync(`assets/thumbnails/${sample}.webp`)).toBe(true);
});
