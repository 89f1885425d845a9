import type { JSX } from 'preact';
import type { ModelView } from '../../../workers/protocol/views.js';
import { runAction } from '../../commands.js';
import { Facts, Section } from '../../controls/fields.js';
import { counted, GENUS_TIP, whole } from '../../format.js';
import { ask } from '../../host/connection.js';
import { host } from '../../host/topics.js';
import { fitsOnSphere } from '../../state/view.js';
import { QualityFacts } from '../unwrap/quality.js';
import { CurveSection } from './curve-section.js';
import { PeriodsSection } from './periods-section.js';
import { Repairs } from './repairs.js';

const MOST_ROWS = 8;

function Pieces({ pieces }: ModelView): JSX.Element {
  return (
    <>
      <table class="table" aria-label="Pieces">
        <tr>
          {['Piece', 'Vertices', 'Triangles', 'Genus', 'Boundaries'].map((heading) => (
            <th data-tip={heading === 'Genus' ? GENUS_TIP : undefined}>{heading}</th>
          ))}
        </tr>
        {pieces.slice(0, MOST_ROWS).map(({ vertices, triangles, genus, boundaries }, i) => (
          <tr>
            {[i, vertices, triangles, genus, boundaries].map((count) => (
              <td>{whole(count)}</td>
            ))}
          </tr>
        ))}
      </table>
      {pieces.length > MOST_ROWS && (
        <p class="note">The exported report lists {counted(pieces.length - MOST_ROWS, 'smaller piece')} as well.</p>
      )}
    </>
  );
}

export function ReportPanel(): JSX.Element | null {
  const [model, map] = [host.model.value, host.map.value];
  if (!model) return null;
  const exportReport = (
    <button
      class="button quiet"
      data-tip="All of this as JSON, as the command prints it."
      onClick={() => runAction('export-report')}
    >
      Export Report…
    </button>
  );
  return (
    <>
      <Section title="Model" aside={exportReport}>
        <Facts
          facts={[
            { label: 'Vertices in the file', value: whole(model.vertexCount) },
            { label: 'Faces in the file', value: whole(model.faceCount) },
          ]}
        />
        <Pieces {...model} />
      </Section>
      <Section title="Repairs">
        <Repairs {...model} />
      </Section>
      <CurveSection />
      <PeriodsSection />
      {fitsOnSphere.value && (
        <Section
          title="Sphere map"
          aside={
            <button class="button quiet" onClick={() => ask('export', { kind: 'sphere' })}>
              Export Sphere…
            </button>
          }
        >
          <p class="note">The model’s own polygons, with each vertex at its place on the unit sphere.</p>
        </Section>
      )}
      {map && (
        <Section title={`Quality of the ${map.layout} layout`}>
          <QualityFacts map={map} />
        </Section>
      )}
    </>
  );
}
