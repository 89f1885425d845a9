import type { JSX } from 'preact';
import type { Plot } from '../../workers/protocol/events.js';
import { figure } from '../format.js';
import { loopColour } from '../scene/palette.js';

const [WIDTH, HEIGHT] = [420, 210];
const [LEFT, RIGHT, TOP, BOTTOM] = [52, WIDTH - 14, 12, HEIGHT - 24];
const MOST_NAMES = 8;

interface Axis {
  /** From 0 to 1. */
  place(value: number): number;
  ticks: number[];
}

/** Logarithmic where the values span more than two powers of ten. */
function axisOver(low: number, high: number): Axis {
  if (low > 0 && high > 100 * low) {
    const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
    const stride = Math.ceil((last - first) / 6);
    const ticks = Array.from({ length: Math.floor((last - first) / stride) + 1 }, (_, i) => 10 ** (first + i * stride));
    return { place: (value) => (Math.log10(value) - first) / (last - first), ticks };
  }
  const rough = Math.max(high - low, 1e-4 * Math.abs(high), 1e-300) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  const count = Math.max(1, Math.ceil(high / step) - first);
  return {
    place: (value) => (value / step - first) / count,
    ticks: Array.from({ length: count + 1 }, (_, i) => (first + i) * step),
  };
}

/** An iteration's readings, less any that is not a number. They may be several steps apart, so the axis counts nothing. */
export function Chart({ title, plots }: { title: string; plots: Plot[] }): JSX.Element | null {
  const values = plots.flatMap((plot) => plot.values).filter(Number.isFinite);
  if (values.length === 0) return null;
  const last = Math.max(1, ...plots.map((plot) => (plot.values.length - 1) * plot.stride));
  const heights = axisOver(
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  );
  const x = (reading: number): number => LEFT + (reading / last) * (RIGHT - LEFT);
  const y = (value: number): number => BOTTOM - heights.place(value) * (BOTTOM - TOP);
  return (
    <figure class="chart">
      <figcaption>{title}</figcaption>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={title}>
        {heights.ticks.map((tick) => (
          <>
            <line x1={LEFT} x2={RIGHT} y1={y(tick)} y2={y(tick)} />
            <text x={LEFT - 8} y={y(tick) + 3.5} text-anchor="end">
              {tick > 0 && tick < 1e-3 ? figure(tick, 2) : figure(tick, 6)}
            </text>
          </>
        ))}
        <text x={LEFT} y={BOTTOM + 16}>
          First step
        </text>
        <text x={RIGHT} y={BOTTOM + 16} text-anchor="end">
          Latest step
        </text>
        {plots.map(({ values, stride }, n) => {
          const points = values
            .map((value, i) => [x(i * stride), y(value)])
            .filter(([, height]) => Number.isFinite(height));
          const [cx, cy] = points.at(-1) ?? [];
          return (
            <g style={{ color: loopColour(n) }}>
              <polyline points={points.join(' ')} />
              {points.length > 0 && <circle cx={cx} cy={cy} r={2.6} />}
            </g>
          );
        })}
      </svg>
    </figure>
  );
}

/** Names the lines of a chart, each with its last value. */
export function ChartKey({ plots }: { plots: Plot[] }): JSX.Element {
  return (
    <ul class="key">
      {plots.slice(0, MOST_NAMES).map(({ name, values }, n) => (
        <li>
          <span class="swatch" style={{ background: loopColour(n) }} />
          {name} <b>{figure(values.at(-1) ?? 0, 5)}</b>
        </li>
      ))}
    </ul>
  );
}
