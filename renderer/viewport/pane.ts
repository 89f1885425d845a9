import { computed, signal, type ReadonlySignal, type Signal } from '@preact/signals';
import { Vector3 } from 'babylonjs';
import { host } from '../host/topics.js';
import { castRay, type RayHit } from '../scene/box-tree.js';
import { Camera, HEAD_ON, THREE_QUARTERS, type Pose, type ScreenPoint } from '../scene/camera.js';
import type { Figure } from '../scene/figure.js';
import { inPlane, inSpace, placeOfCorner, samplePlaces } from '../scene/places.js';
import { rememberFor } from '../scene/remember.js';
import { zUp } from '../state/view.js';
import { leftFigure, rightFigure } from './figures.js';

const UNIT_SQUARE = [new Vector3(0, 0, 0), new Vector3(1, 1, 0)];
const GRAB_PIXELS = 14;

/**
 * How the user chose to look at a subject, so two panes that show one subject turn together. Until there is a pose, the
 * camera keeps the subject framed as the window or the map changes.
 */
const choiceFor = rememberFor<object, Signal<{ angles?: typeof HEAD_ON; pose?: Pose }>>(() => signal({}));

/** One view: what it shows, where it lies on the canvas, and its camera. */
export class Pane {
  readonly figure: ReadonlySignal<Figure | undefined>;
  /** In CSS pixels, within the canvas. */
  readonly box = signal({ left: 0, top: 0, width: 0, height: 0 });

  private readonly subject = computed(() => this.figure.value?.subject);
  private readonly space = computed(() => this.figure.value?.space);

  /** What the camera keeps in view. A draft or a morph does not count, lest the picture swim under the pointer. */
  private readonly outline = computed((): Vector3[] => {
    const map = this.space.value === 'plane' && host.map.value;
    if (map) return [...samplePlaces(inPlane(map.uvs)), ...(map.layout === 'atlas' ? UNIT_SQUARE : [])];
    if (this.space.value === 'sphere') return samplePlaces(inSpace(host.sphere.value?.points ?? new Float32Array()));
    const model = this.subject.value === host.partner.value ? host.partner.value : host.model.value;
    return model ? samplePlaces(inSpace(model.body.positions)) : [];
  });

  readonly camera = computed((): Camera | undefined => {
    const size = this.box.value;
    if (!this.subject.value || size.width < 1 || size.height < 1) return undefined;
    const flat = this.space.value === 'plane';
    const upright = { zUp: zUp.value && !flat };
    const { pose, angles } = choiceFor(this.subject.value).value;
    if (pose) return new Camera({ ...pose, ...upright }, size);
    const start = { target: Vector3.Zero(), distance: 1, ...(flat ? HEAD_ON : (angles ?? THREE_QUARTERS)), ...upright };
    return new Camera(new Camera(start, size).framing(this.outline.value), size);
  });

  constructor(figure: ReadonlySignal<Figure | undefined>) {
    this.figure = figure;
  }

  move(step: (camera: Camera) => Pose): void {
    const [camera, subject] = [this.camera.peek(), this.subject.peek()];
    if (camera && subject) choiceFor(subject).value = { pose: step(camera) };
  }

  /** From the given side, or from the present one. */
  frame(angles: typeof HEAD_ON | undefined = this.camera.peek()?.pose): void {
    const subject = this.subject.peek();
    if (subject && angles) choiceFor(subject).value = { angles: { yaw: angles.yaw, pitch: angles.pitch } };
  }

  pick(at: ScreenPoint): RayHit | undefined {
    const [camera, figure] = [this.camera.peek(), this.figure.peek()];
    return camera && figure && castRay(figure.places, camera.rayTo(camera.unproject(at)));
  }

  hides(point: Vector3): boolean {
    const [camera, figure] = [this.camera.value, this.figure.value];
    if (!camera || !figure || figure.space === 'plane') return false;
    const nearest = castRay(figure.places, camera.rayTo(point))?.distance ?? Infinity;
    return nearest < Vector3.Distance(camera.eye, point) * (1 - GRAB_PIXELS * camera.pixel);
  }

  /** Of the given corners, the visible one that is within reach of the pointer. */
  grab(corners: Iterable<number>, at: ScreenPoint): number | undefined {
    const [camera, figure] = [this.camera.peek(), this.figure.peek()];
    if (!camera || !figure) return undefined;
    const near: { corner: number; away: number }[] = [];
    for (const corner of corners) {
      const shown = camera.project(placeOfCorner(figure.places, corner));
      const away = shown ? Math.hypot(shown.x - at.x, shown.y - at.y) : Infinity;
      if (away < GRAB_PIXELS) near.push({ corner, away });
    }
    return near.sort((a, b) => a.away - b.away).find(({ corner }) => !this.hides(placeOfCorner(figure.places, corner)))
      ?.corner;
  }
}

export const leftPane = new Pane(leftFigure);
export const rightPane = new Pane(rightFigure);
export const PANES = [leftPane, rightPane];
