import type { JSX } from 'preact';
import type { MapView } from '../../../workers/protocol/views.js';
import { Facts } from '../../controls/fields.js';
import { figure, percent, whole } from '../../format.js';

const STARVED_LIMIT = 0.05;

/** A global map overlaps itself by nature, so only an atlas is judged by overlap and fill. */
export function QualityFacts({ map: { quality, layout, punctures } }: { map: MapView }): JSX.Element {
  const atlas = layout === 'atlas';
  return (
    <Facts
      facts={[
        {
          label: 'Angle distortion',
          value: quality.angle.toFixed(3),
          tip: 'How much longer than wide a texel is, on average. 1 is perfect.',
        },
        {
          label: 'Area spread',
          value: quality.areaSpread.toFixed(2),
          tip: 'How much the texel density varies, in doublings. 0 is perfectly even.',
        },
        {
          label: 'Starved of texels',
          value: percent(quality.starved),
          poor: quality.starved > STARVED_LIMIT,
          tip: 'The share of the surface that gets under a quarter of its fair share of the texture.',
        },
        {
          label: 'Seam length',
          value: figure(quality.seamLength, 3),
          tip: 'Over the square root of the surface’s area. Shorter is better.',
        },
        atlas && {
          label: 'Texture used',
          value: percent(quality.fill),
          tip: 'The share of the square that the islands cover.',
        },
        {
          label: 'Flipped triangles',
          value: whole(quality.flipped),
          poor: quality.flipped > 0,
          tip: 'Triangles that the map mirrors or collapses.',
        },
        atlas && {
          label: 'Overlap',
          value: percent(quality.overlap),
          poor: quality.overlap > 0,
          tip: 'Texels that two parts of the surface share.',
        },
        layout === 'tile' && {
          label: 'Seams show',
          value: quality.tileError < 1e-4 ? 'No' : punctures.length > 0 ? 'At punctures' : 'Yes',
          poor: quality.tileError >= 1e-4 && punctures.length === 0,
          tip: 'Whether a tileable texture jumps anywhere across a seam.',
        },
      ]}
    />
  );
}
