import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commandIn } from '../support/command.js';
import { torus } from '../support/shapes.js';

// Large enough for every fork, for shared arrays and for the reserve.
const { path, holoform } = commandIn({ 'large.obj': torus(320, 160) });

test.each(['global', 'atlas'])("a large mesh's %s layout has the same bytes on one thread and on three", (layout) => {
  const [alone, together] = ['1', '3'].map((threads) => {
    const { reports } = holoform(`unwrap large.obj -o ${threads}.obj --layout ${layout} --json`, {
      HOLOFORM_THREADS: threads,
    });
    return {
      report: reports()[0],
      hash: createHash('sha256')
        .update(readFileSync(path(`${threads}.obj`)))
        .digest('hex'),
    };
  });
  expect(alone.report.quality).toMatchObject({ flipped: 0, overlap: 0 });
  expect(together).toEqual(alone);
});
