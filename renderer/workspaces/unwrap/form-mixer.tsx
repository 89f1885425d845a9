import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Settings } from '../../../workers/protocol/events.js';
import type { MapView, MixView } from '../../../workers/protocol/views.js';
import { Section } from '../../controls/fields.js';
import { ask } from '../../host/connection.js';
import { loopColour } from '../../scene/palette.js';
import { changeSettings, draftUvs } from '../../state/editing.js';
import { remix } from './remix.js';

type Complex = [number, number];

const FIRST_DIALS = 8;
/** The dial's radius, in units of its drawing. */
const REACH = 1.2;
/** A knob this near the middle switches its form off. */
const DEAD_ZONE = 0.07;
const KEY_STEPS: Partial<Record<string, Complex>> = {
  ArrowLeft: [-0.1, 0],
  ArrowRight: [0.1, 0],
  ArrowUp: [0, 0.1],
  ArrowDown: [0, -0.1],
};

function withinDial([re, im]: Complex): Complex {
  const size = Math.hypot(re, im);
  const scale = size < DEAD_ZONE ? 0 : Math.min(1, 1 / size);
  return [Number((scale * re).toFixed(4)), Number((scale * im).toFixed(4))];
}

/** One form's coefficient, as a point of the complex plane: how much of the form there is, and how it is turned. */
function Dial({ form, coefficients, uvs }: { form: number; coefficients: Complex[]; uvs: Float32Array }): JSX.Element {
  const held = useSignal<Complex | undefined>(undefined);
  const mix = useRef<Promise<MixView | undefined> | undefined>(undefined);
  const [re, im] = held.value ?? coefficients[form];
  useEffect(() => void (mix.current || (held.value = undefined)), [coefficients]);

  async function follow({ currentTarget, clientX, clientY }: JSX.TargetedPointerEvent<SVGSVGElement>): Promise<void> {
    const { left, top, width } = currentTarget.getBoundingClientRect();
    const place = (offset: number): number => REACH * ((2 * offset) / width - 1);
    const value = (held.value = withinDial([place(clientX - left), -place(clientY - top)]));
    const parts = await mix.current;
    if (!parts || held.peek() !== value || !mix.current) return;
    draftUvs.value = remix(parts, value, uvs);
  }

  function commit(value: Complex | undefined): void {
    const mixed = value && coefficients.with(form, value);
    mix.current = undefined;
    if (mixed?.some(([a, b]) => a !== 0 || b !== 0))
      void changeSettings('Mix Forms', { coefficients: mixed, zeros: [] });
    else held.value = draftUvs.value = undefined;
  }

  return (
    <svg
      class="dial"
      viewBox={`${-REACH} ${-REACH} ${2 * REACH} ${2 * REACH}`}
      style={{ color: loopColour(form) }}
      role="slider"
      tabindex={0}
      aria-label={`Form ${form + 1}`}
      aria-valuenow={Math.round(100 * Math.hypot(re, im))}
      aria-valuetext={`${re.toFixed(2)} + ${im.toFixed(2)} i`}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        mix.current = ask('mix', { form });
        void follow(event);
      }}
      onPointerMove={(event) => mix.current && follow(event)}
      onLostPointerCapture={() => commit(held.peek())}
      onKeyDown={(event) => {
        const step = KEY_STEPS[event.key];
        if (!step) return;
        event.preventDefault();
        commit(withinDial([re + step[0], im + step[1]]));
      }}
    >
      <circle class="face" r={1.1} />
      <path class="axes" d="M-1.1 0H1.1M0 -1.1V1.1" />
      <line x2={re} y2={-im} />
      <circle class="knob" cx={re} cy={-im} r={0.17} />
    </svg>
  );
}

export function FormMixer({ map, settings }: { map: MapView; settings: Settings }): JSX.Element | null {
  const showsAll = useSignal(false);
  const coefficients = settings.coefficients ?? map.coefficients;
  if (map.coefficients.length === 0) return null;
  const reset = settings.coefficients && (
    <button
      class="button quiet"
      data-tip="Go back to the mix whose scale is most even."
      onClick={() => changeSettings('Reset Mix', { coefficients: undefined })}
    >
      Reset
    </button>
  );
  return (
    <Section title="Mix the forms" aside={reset}>
      <div class="dials">
        {coefficients.slice(0, showsAll.value ? undefined : FIRST_DIALS).map((_, form) => (
          <Dial form={form} coefficients={coefficients} uvs={map.uvs} />
        ))}
      </div>
      {coefficients.length > FIRST_DIALS && (
        <button class="button quiet" onClick={() => (showsAll.value = !showsAll.value)}>
          {showsAll.value ? 'Show Fewer' : `Show All ${coefficients.length}`}
        </button>
      )}
      <p class="note">
        Each dial is one way for the pattern to flow. Drag outwards for more of it, and around to turn it.
      </p>
    </Section>
  );
}
