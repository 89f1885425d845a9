import { Spline } from 'lucide-preact';
import type { JSX } from 'preact';
import type { CurveView } from '../../../workers/protocol/views.js';
import { runAction } from '../../commands.js';
import { Section } from '../../controls/fields.js';
import { counted } from '../../format.js';
import { curve, toolId, waypoints } from '../../state/editing.js';
import { setWaypoints } from '../../tools/points.js';

/** Such as a₁ − 2b₂. */
function ClassFormula({ multiples }: { multiples: number[] }): JSX.Element {
  const genus = multiples.length / 2;
  const terms = [...multiples.entries()].filter(([, times]) => times !== 0);
  return (
    <output class="formula" aria-label="Homology class">
      {terms.length === 0 && '0'}
      {terms.map(([k, times], i) => (
        <>
          {i > 0 ? (times < 0 ? ' − ' : ' + ') : times < 0 && '−'}
          {Math.abs(times) > 1 && Math.abs(times)}
          <i>{k < genus ? 'a' : 'b'}</i>
          <sub>{(k % genus) + 1}</sub>
        </>
      ))}
    </output>
  );
}

function Verdict({ traced }: { traced: CurveView }): JSX.Element {
  return (
    <div class="verdict">
      <ClassFormula multiples={traced.class} />
      <p>
        {traced.region
          ? `The curve bounds a region: the ${counted(traced.regionFaces, 'face')} on its left.`
          : 'The curve goes round a handle or a hole, so it bounds no region.'}
      </p>
    </div>
  );
}

export function CurveSection(): JSX.Element {
  const count = waypoints.value.length;
  const aside =
    count > 0 ? (
      <span class="row">
        <button
          class="button quiet"
          data-tip="Run the other way round, which puts the other side on the left."
          onClick={() => setWaypoints(waypoints.value.toReversed())}
        >
          Reverse
        </button>
        <button class="button quiet" onClick={() => setWaypoints([])}>
          Clear Curve
        </button>
      </span>
    ) : (
      <button class="button quiet" disabled={toolId.value === 'curve'} onClick={() => runAction('tool-curve')}>
        <Spline /> Draw
      </button>
    );
  return (
    <Section title="Curve" aside={aside}>
      {curve.value ? (
        <Verdict traced={curve.value} />
      ) : (
        <p class="note">
          Click three or more points on the surface, to see the class of the closed curve through them.
        </p>
      )}
    </Section>
  );
}
