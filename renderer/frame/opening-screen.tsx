import { Box, FolderOpen, History, X } from 'lucide-preact';
import type { JSX } from 'preact';
import type { ListedFile } from '../../workers/protocol/events.js';
import { SAMPLE_IDS, SAMPLES, type SampleId } from '../../workers/protocol/samples.js';
import { runAction } from '../commands.js';
import { GENUS_TIP, topologyText } from '../format.js';
import { ask } from '../host/connection.js';
import { host } from '../host/topics.js';
import { Waiting } from '../workspaces/waiting.js';

/** The calf is there to be matched with the elephant. */
const FEATURED = SAMPLE_IDS.filter((id) => id !== 'calf');

export function SampleCard({ id, request }: { id: SampleId; request: 'open' | 'openPartner' }): JSX.Element {
  const sample = SAMPLES[id];
  return (
    <button class="sample" onClick={() => ask(request, { source: { kind: 'sample', id } })}>
      <img src={`${id}.webp`} alt="" draggable={false} />
      <b>{sample.name}</b>
      <small data-tip={GENUS_TIP}>{sample.boundaries > 0 ? 'With a boundary' : topologyText(sample)}</small>
    </button>
  );
}

function FileList({
  title,
  kind,
  files,
}: {
  title: string;
  kind: 'recent' | 'recovery';
  files: ListedFile[];
}): JSX.Element | null {
  if (files.length === 0) return null;
  return (
    <section aria-label={title}>
      <h2>{title}</h2>
      <ul class={`file-list ${kind}`}>
        {files.map(({ id, name, detail }) => (
          <li key={id}>
            <button class="file" onClick={() => ask('open', { source: { kind, id } })}>
              {kind === 'recent' ? <Box /> : <History />}
              <b class="clipped">{name}</b>
              <small class="clipped">{detail}</small>
            </button>
            <button
              class="icon-button"
              aria-label={`Forget ${name}`}
              data-tip={kind === 'recent' ? 'Take it off this list.' : 'Discard this unsaved work.'}
              onClick={() => ask('forget', { kind, id })}
            >
              <X />
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}

export function OpeningScreen(): JSX.Element {
  const { recent = [], recoverable = [] } = host.home.value ?? {};
  return (
    <main class="opening">
      <div class="opening-page">
        <header class="welcome">
          <div>
            <h1>Holoform</h1>
            <p>UV maps that keep every angle, for models with any number of handles and holes.</p>
          </div>
          <div class="drop-target">
            <b>Drop a model here</b>
            <small>OBJ, PLY, STL, OFF, GLB, glTF or a Holoform project</small>
            <Waiting lane="open" />
            <button class="button primary" onClick={() => runAction('open')}>
              <FolderOpen /> Open a File…
            </button>
          </div>
        </header>
        <FileList title="Recover unsaved work" kind="recovery" files={recoverable} />
        <section aria-label="Samples">
          <h2>Or try a sample</h2>
          <div class="samples">
            {FEATURED.map((id) => (
              <SampleCard id={id} request="open" />
            ))}
          </div>
        </section>
        <FileList title="Recent" kind="recent" files={recent} />
      </div>
    </main>
  );
}
