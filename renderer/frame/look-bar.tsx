import { ChevronDown, Circle, Grid2x2, Grid3x3, Grip, Hash, Image, Layers, Scan } from 'lucide-preact';
import type { JSX } from 'preact';
import { ActionIcon } from '../controls/actions.js';
import { Segments, Slider, Switch, type Option } from '../controls/fields.js';
import { Popover } from '../controls/popover.js';
import { figure } from '../format.js';
import { pickFiles } from '../host/picking-files.js';
import { INK, ISLAND_TINTS, loopColour } from '../scene/palette.js';
import { pictureFrom } from '../scene/pictures.js';
import { notify } from '../state/notices.js';
import {
  image,
  overlays,
  pattern,
  patternScale,
  patternTurn,
  stage,
  toggleOverlay,
  workspace,
  type Overlay,
  type Pattern,
} from '../state/view.js';

const TEXTURES: Option<Pattern>[] = [
  { value: 'checker', icon: Grid2x2, label: 'Checker', tip: 'Squares stay square where angles are kept.' },
  { value: 'grid', icon: Grid3x3, label: 'Grid', tip: 'The lines of constant U and V.' },
  { value: 'numbers', icon: Hash, label: 'Numbered grid', tip: 'Shows which part of the texture lands where.' },
  { value: 'circles', icon: Grip, label: 'Circles', tip: 'Any stretch turns a circle into an ellipse.' },
  {
    value: 'image',
    icon: Image,
    label: 'Your own image',
    tip: 'Click again to pick another, or drop one on the window.',
  },
  { value: 'clay', icon: Circle, label: 'Plain clay', tip: 'The shape alone.' },
];

const HEAT_MAPS: Option<Pattern>[] = [
  {
    value: 'angle',
    word: 'Angle',
    label: 'Angle distortion',
    tip: 'Where the texture is stretched more one way than the other.',
  },
  {
    value: 'area',
    word: 'Area',
    label: 'Area distortion',
    tip: 'Where the surface gets more or fewer texels than its share.',
  },
];

const OVERLAYS: [Overlay, label: string, swatch: string, tip: string][] = [
  ['seams', 'Seams', INK.seam, 'Where the surface is cut.'],
  ['boundaries', 'Boundaries', INK.boundary, 'The rims of holes.'],
  ['loops', 'Handle loops', loopColour(0), 'Two loops of one colour for each handle.'],
  ['zeros', 'Zeros', INK.zero, 'Where a global map branches.'],
  ['punctures', 'Punctures', INK.puncture, 'Tiny holes that give limbs more texture.'],
  ['repairs', 'Repaired places', INK.repair, 'Where the working copy of the mesh was mended.'],
  ['wireframe', 'Wireframe', INK.grid, 'The edges of your polygons.'],
  ['islands', 'Island colours', ISLAND_TINTS[1], 'A tint for each island.'],
];

export async function useImage(file: File): Promise<void> {
  try {
    image.value = await pictureFrom(file);
    pattern.value = 'image';
  } catch {
    notify({ tone: 'error', title: `Could not read ${file.name}`, message: 'Pick a PNG, JPEG or WebP picture.' });
  }
}

async function choosePattern(choice: Pattern): Promise<void> {
  if (choice !== 'image' || (image.value && pattern.value !== 'image')) return void (pattern.value = choice);
  const [file] = await pickFiles({ accept: 'image/*' });
  if (file) await useImage(file);
}

export function LookBar(): JSX.Element {
  const paintsItself = workspace.value === 'stages' && (stage.value === 'simplify' || stage.value === 'forms');
  const patterns = workspace.value !== 'report' && !paintsItself;
  const disabled = ['angle', 'area', 'clay'].includes(pattern.value);
  return (
    <div class="look-bar" role="toolbar" aria-label="Look">
      {patterns && (
        <>
          <Segments label="Texture" options={TEXTURES} value={pattern.value} onChange={choosePattern} />
          <Segments label="Heat map" options={HEAT_MAPS} value={pattern.value} onChange={choosePattern} />
          <Slider
            live
            disabled={disabled}
            label="Size"
            tip="The size of the pattern. It does not change the UVs."
            range={[-3, 3, 0.25]}
            value={patternScale.value}
            format={(power) => `${figure(2 ** power, 2)}×`}
            onChange={(power) => (patternScale.value = power)}
          />
          <Slider
            live
            disabled={disabled}
            label="Turn"
            tip="Turns the pattern. It does not change the UVs."
            range={[0, 180, 1]}
            value={patternTurn.value}
            format={(degrees) => `${degrees}°`}
            onChange={(degrees) => (patternTurn.value = degrees)}
          />
        </>
      )}
      <span class="spacer" />
      <Popover
        label="Overlays"
        face={
          <>
            <Layers /> Overlays <ChevronDown />
          </>
        }
        buttonClass="button quiet"
        role="group"
        align="right"
      >
        {OVERLAYS.map(([overlay, label, swatch, tip]) => (
          <Switch {...{ label, swatch, tip }} value={overlays.value[overlay]} onChange={() => toggleOverlay(overlay)} />
        ))}
      </Popover>
      <ActionIcon id="frame" icon={Scan} />
    </div>
  );
}
