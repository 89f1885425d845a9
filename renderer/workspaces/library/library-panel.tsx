import type { JSX } from 'preact';
import { Section } from '../../controls/fields.js';
import { counted, figure, topologyText } from '../../format.js';
import { chooseLibrary } from '../../host/picking-files.js';
import { host } from '../../host/topics.js';
import { mainGenus } from '../../state/view.js';
import { Waiting } from '../waiting.js';

const MOST_ROWS = 50;

function Ranking({ label, rows }: { label: string; rows: [file: string, value: string][] }): JSX.Element {
  return (
    <ol class="ranking" aria-label={label}>
      {rows.slice(0, MOST_ROWS).map(([file, value]) => (
        <li>
          <span class="clipped" data-tip={file}>
            {file}
          </span>
          <b>{value}</b>
        </li>
      ))}
    </ol>
  );
}

export function LibraryPanel(): JSX.Element {
  const library = host.library.value;
  if (!library) {
    return (
      <Section title="Library">
        <p class="note">
          Each model gets a short signature that does not depend on its pose, its scale or its triangles.
        </p>
      </Section>
    );
  }
  const { name, map, ranking, failures } = library;
  // All spheres are conformally the same, and so are all disks.
  const byShape = mainGenus.value === 0;
  const measure = byShape ? (
    <small>Shape distance</small>
  ) : (
    <small data-tip="A lower bound on the conformal distance, from the least energies. Confirm a near one on the Match page.">
      Distance at least
    </small>
  );
  const change = (
    <button class="button quiet" onClick={chooseLibrary}>
      Change…
    </button>
  );
  return (
    <>
      <Section title="Library" aside={change}>
        <p class="note">
          <b>{name}</b>: {counted(map.files.length, 'model')} in {counted(new Set(map.clusters).size, 'cluster')}.
        </p>
        <Waiting lane="library" />
      </Section>
      <Section title="Nearest to this model" aside={measure}>
        <Waiting lane="ranking" />
        {ranking?.matches.length === 0 && <p class="note">No model in the library has this topology.</p>}
        {ranking && (
          <Ranking
            label="Ranking"
            rows={ranking.matches.map((hit) => [hit.file, figure(byShape ? hit.shapeDistance : hit.distance)])}
          />
        )}
      </Section>
      {ranking && ranking.others.length > 0 && (
        <Section title="Of another topology">
          <Ranking label="Others" rows={ranking.others.map((hit) => [hit.file, topologyText(hit)])} />
        </Section>
      )}
      {failures.length > 0 && (
        <Section title="Could not be read">
          <ul class="list">
            {failures.slice(0, MOST_ROWS).map(({ file, reason }) => (
              <li>
                <b>{file}</b>: {reason}
              </li>
            ))}
          </ul>
        </Section>
      )}
    </>
  );
}
