import { LayoutDashboard, RotateCcw, RotateCw, ZoomIn, ZoomOut, type LucideIcon } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Settings } from '../../../workers/protocol/events.js';
import type { LayoutKind } from '../../../workers/protocol/views.js';
import { runAction } from '../../commands.js';
import { Warnings } from '../../controls/feedback.js';
import { Section, Segments, Select, Slider, Switch } from '../../controls/fields.js';
import { counted, percent } from '../../format.js';
import { host, isBusy } from '../../host/topics.js';
import { changeSettings, selectedIslands } from '../../state/editing.js';
import { turnAndScale } from '../../tools/islands.js';
import { FormMixer } from './form-mixer.js';
import { QualityFacts } from './quality.js';

const LAYOUTS: { value: LayoutKind; label: string; about: string }[] = [
  {
    value: 'atlas',
    label: 'Atlas',
    about: 'Islands packed into one square, with no overlap. For painting and baking.',
  },
  {
    value: 'global',
    label: 'Global',
    about: 'One piece whose grid flows over the whole surface. For patterns and remeshing.',
  },
  { value: 'tile', label: 'Tile', about: 'A tileable texture runs over the whole surface with no seam to be seen.' },
];

const TEXTURE_SIZES = [512, 1024, 2048, 4096, 8192].map((size) => ({ value: size, label: `${size} × ${size}` }));
const PADDINGS = [0, 1, 2, 4, 8, 16, 32].map((texels) => ({ value: texels, label: counted(texels, 'texel') }));

function Edits({ text, onClear }: { text: string; onClear(): void }): JSX.Element {
  return (
    <div class="field">
      <span class="label">{text}</span>
      <button class="button quiet" aria-label={`Clear: ${text}`} onClick={onClear}>
        Clear
      </button>
    </div>
  );
}

function AtlasSettings({ settings }: { settings: Settings }): JSX.Element {
  return (
    <>
      <Slider
        label="Flatness"
        tip="More seams let the islands lie flatter, so that the texture is more even. Lower it for fewer islands."
        range={[0, 1, 0.05]}
        ends={['Fewer seams', 'Less distortion']}
        format={percent}
        value={settings.flatness}
        onChange={(flatness) => changeSettings('Flatness', { flatness })}
      />
      <Select
        label="Texture size"
        tip="The size that you will paint or bake at. The padding is measured in its texels."
        options={TEXTURE_SIZES}
        value={settings.textureSize}
        onChange={(textureSize) => changeSettings('Texture Size', { textureSize })}
      />
      <Select
        label="Padding"
        tip="The gap between islands, which keeps their colours from bleeding into each other."
        options={PADDINGS}
        value={settings.padding}
        onChange={(padding) => changeSettings('Padding', { padding })}
      />
      {host.model.value?.hasUvs && (
        <Switch
          label="Keep the file’s seams"
          tip="Cut wherever the UVs that came with the model are cut."
          value={settings.keepSeams}
          onChange={(keepSeams) => changeSettings('Keep Seams', { keepSeams })}
        />
      )}
      {settings.seams.length > 0 && (
        <Edits
          text={`${counted(settings.seams.length, 'edge')} cut by hand`}
          onClear={() => changeSettings('Clear Seams', { seams: [] })}
        />
      )}
      {settings.protect.length > 0 && (
        <Edits
          text={`${counted(settings.protect.length, 'edge')} protected`}
          onClear={() => changeSettings('Clear Protection', { protect: [] })}
        />
      )}
    </>
  );
}

function GlobalSettings({ settings: { layout, repeats, punctures, zeros } }: { settings: Settings }): JSX.Element {
  const puncture = (label: string, where: Settings['punctures']): Promise<void> =>
    changeSettings(label, { punctures: where, coefficients: undefined, zeros: [] });
  return (
    <>
      {layout === 'tile' && (
        <Slider
          label="Repeats"
          tip="About how many times the texture repeats across the model. More repeats also mean less distortion."
          range={[1, 48, 1]}
          format={String}
          value={repeats}
          onChange={(value) => changeSettings('Repeats', { repeats: value })}
        />
      )}
      <Switch
        label="Puncture the extremities"
        tip="Finds the tips of limbs and pricks a tiny hole in each, so that they get their share of the texture."
        value={punctures === 'auto'}
        onChange={(on) => puncture('Automatic Punctures', on ? 'auto' : [])}
      />
      {punctures !== 'auto' && punctures.length > 0 && (
        <Edits
          text={`${counted(punctures.length, 'puncture')} by hand`}
          onClear={() => puncture('Clear Punctures', [])}
        />
      )}
      {zeros.length > 0 && (
        <Edits
          text={`${counted(zeros.length, 'zero')} pinned`}
          onClear={() => changeSettings('Release Zeros', { zeros: [] })}
        />
      )}
    </>
  );
}

const ISLAND_STEPS: [string, LucideIcon, angle: number, scale: number][] = [
  ['Turn left by 90°', RotateCcw, Math.PI / 2, 1],
  ['Turn right by 90°', RotateCw, -Math.PI / 2, 1],
  ['Shrink', ZoomOut, 0, 0.8],
  ['Enlarge', ZoomIn, 0, 1.25],
];

function Islands(): JSX.Element {
  const count = selectedIslands.value.size;
  return (
    <Section title="Islands" aside={count > 0 && <small>{count} selected</small>}>
      <div class="row">
        <button
          class="button grow"
          data-tip="Pack the islands into the square again, keeping their relative sizes."
          onClick={() => runAction('repack')}
        >
          <LayoutDashboard /> Repack
        </button>
        {ISLAND_STEPS.map(([label, Icon, angle, scale]) => (
          <button
            class="icon-button"
            aria-label={label}
            data-tip-title={label}
            disabled={count === 0}
            onClick={() => turnAndScale(angle, scale)}
          >
            <Icon />
          </button>
        ))}
      </div>
      {host.document.value?.arranged && <p class="note">A new seam or setting lays the islands out afresh.</p>}
    </Section>
  );
}

export function UnwrapPanel(): JSX.Element | null {
  const [settings, map] = [host.document.value?.settings, host.map.value];
  if (!settings) return null;
  return (
    <>
      <Section title="Layout">
        <Segments
          label="Layout"
          options={LAYOUTS}
          value={settings.layout}
          onChange={(layout) => changeSettings('Layout', { layout })}
        />
        <p class="note">{LAYOUTS.find(({ value }) => value === settings.layout)?.about}</p>
        {settings.layout === 'atlas' ? <AtlasSettings settings={settings} /> : <GlobalSettings settings={settings} />}
      </Section>
      {map?.layout === settings.layout &&
        (map.layout === 'atlas' ? <Islands /> : <FormMixer map={map} settings={settings} />)}
      {map && (
        <div class="result" aria-busy={isBusy('map')}>
          <Section title="Quality">
            <Warnings messages={map.warnings} />
            <QualityFacts map={map} />
          </Section>
        </div>
      )}
    </>
  );
}
