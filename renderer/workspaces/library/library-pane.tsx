import { useSignal } from '@preact/signals';
import { Color3 } from 'babylonjs';
import { FolderOpen, LibraryBig } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import type { LibraryView } from '../../../workers/protocol/views.js';
import { EmptyState } from '../../controls/feedback.js';
import { Segments } from '../../controls/fields.js';
import { figure } from '../../format.js';
import { ask } from '../../host/connection.js';
import { chooseLibrary } from '../../host/picking-files.js';
import { host, isBusy } from '../../host/topics.js';
import { Waiting } from '../waiting.js';

const MOST_LABELS = 24;
const MOST_PIXELS = 800;
/** Near is deep, and far is pale. */
const RAMP = ['#1f47b0', '#2f66e0', '#6c9cf0', '#aac8f7', '#e6effd'];
const SHADES = Array.from({ length: 256 }, (_, i) => {
  const place = (i / 256) * (RAMP.length - 1);
  const [from, to] = RAMP.slice(Math.floor(place)).map((colour) => Color3.FromHexString(colour));
  return [
    ...Color3.Lerp(from, to, place % 1)
      .scale(255)
      .asArray(),
    255,
  ];
});

/** Pairs of different topology stay clear. */
function paintDistances(canvas: HTMLCanvasElement, distances: Float32Array, count: number, greatest: number): void {
  const side = (canvas.width = canvas.height = Math.min(count, MOST_PIXELS));
  const image = new ImageData(side, side);
  const fileAt = (pixel: number): number => Math.floor((pixel * count) / side);
  for (let n = 0; n < side * side; n++) {
    const distance = distances[fileAt(Math.floor(n / side)) * count + fileAt(n % side)];
    if (distance < Infinity) image.data.set(SHADES[Math.round((255 * distance) / greatest)], 4 * n);
  }
  canvas.getContext('2d')?.putImageData(image, 0, 0);
}

function HeatMap({ map: { files, clusters, ...measures } }: LibraryView): JSX.Element {
  // Among spheres, disks and models of unlike topology, conformal distances tell nothing.
  const measure = useSignal<keyof typeof measures>(
    measures.distances.some((value) => value > 0 && value < Infinity) ? 'distances' : 'shapeDistances',
  );
  const pair = useSignal<[number, number] | undefined>(undefined);
  const canvas = useRef<HTMLCanvasElement>(null);
  const [distances, count] = [measures[measure.value], files.length];
  const greatest = useMemo(
    () => distances.reduce((most, value) => (value < Infinity ? Math.max(most, value) : most), 0.1),
    [distances],
  );
  useEffect(() => void (canvas.current && paintDistances(canvas.current, distances, count, greatest)), [distances]);

  const [row, column] = pair.value ?? [];
  const apart = row === undefined || column === undefined ? undefined : distances[row * count + column];
  const blocks = [...new Set(clusters)].map((cluster) => [
    clusters.indexOf(cluster),
    clusters.lastIndexOf(cluster) + 1,
  ]);
  return (
    <figure class="heat-map" aria-label="Distances between the models">
      <Segments
        label="Distance"
        value={measure.value}
        onChange={(value) => (measure.value = value)}
        options={[
          {
            value: 'distances',
            label: 'Conformal',
            tip: 'A lower bound on the conformal distance, from the least energies. It compares models of one topology only.',
          },
          {
            value: 'shapeDistances',
            label: 'Shape',
            tip: 'By how the curvature is spread. It compares any two models.',
          },
        ]}
      />
      <div class="heat-grid">
        <ol>
          {count <= MOST_LABELS &&
            files.map((file, i) => <li class={i === row || i === column ? 'clipped current' : 'clipped'}>{file}</li>)}
        </ol>
        <div
          class="heat-cells"
          onPointerMove={({ currentTarget: { clientWidth }, offsetX, offsetY }) => {
            const fileAt = (offset: number): number =>
              Math.max(0, Math.min(count - 1, Math.floor((offset * count) / clientWidth)));
            pair.value = [fileAt(offsetY), fileAt(offsetX)];
          }}
          onPointerLeave={() => (pair.value = undefined)}
        >
          <canvas ref={canvas} />
          <svg viewBox={`0 0 ${count} ${count}`}>
            {blocks.map(([from, to]) => (
              <rect x={from} y={from} width={to - from} height={to - from} />
            ))}
          </svg>
        </div>
        <div class="heat-key">
          <div class="ramp" style={{ background: `linear-gradient(90deg, ${RAMP.join()})` }} />
          <div class="ticks">
            <span>0, alike</span>
            <span>{figure(greatest, 2)}, unlike</span>
          </div>
        </div>
      </div>
      <figcaption class="note">
        {apart === undefined
          ? `Each framed block is a conformal cluster${distances.includes(Infinity) ? ', and hatched pairs differ in topology' : ''}. Point at a cell to read it.`
          : `${files[row ?? 0]} and ${files[column ?? 0]}: ${apart < Infinity ? `${measure.value === 'distances' ? 'at least ' : ''}${figure(apart)}` : 'different topology'}`}
      </figcaption>
    </figure>
  );
}

function NoLibrary(): JSX.Element {
  if (isBusy('library')) return <Waiting lane="library" />;
  return (
    <EmptyState
      icon={LibraryBig}
      title="Pick a folder of models"
      text="They are ranked against this one, and sorted into clusters of their own kind."
    >
      <button class="button primary" onClick={chooseLibrary}>
        <FolderOpen /> Choose a Folder…
      </button>
      <button class="button" onClick={() => ask('openLibrary', { source: { kind: 'samples' } })}>
        Use the Samples
      </button>
    </EmptyState>
  );
}

export function LibraryPane(): JSX.Element {
  const library = host.library.value;
  return (
    <section class="pane sheet" aria-label="Library">
      {library && library.map.files.length > 0 ? (
        <HeatMap key={library.map.files.join()} {...library} />
      ) : (
        <NoLibrary />
      )}
    </section>
  );
}
