import { Color3, Color4, Constants, EffectWrapper, Engine, type Effect, type VertexBuffer } from 'babylonjs';
import type { Camera } from './camera.js';
import type { Figure, Stroke } from './figure.js';
import { GpuCache, type Numbers } from './gpu-cache.js';
import { HEAT_RAMPS, ISLAND_TINTS } from './palette.js';
import { RIBBON_STRIDE } from './ribbons.js';
import { SHADOW_SHADER, shadowOf } from './shadow.js';
import { STROKE_SHADER } from './stroke-shader.js';
import { PAINT_KINDS, SURFACE_SHADER } from './surface-shader.js';

/** A figure, and where on the canvas it goes, in CSS pixels. */
export interface Shot {
  figure: Figure;
  camera: Camera;
  left: number;
  top: number;
}

const LEAST_FONT_SIZE = 13;
const RIM_WIDTH = 2.5;
const HIDDEN_OPACITY = 0.2;

const channels = (colours: string[]): number[] => colours.flatMap((colour) => Color3.FromHexString(colour).asArray());

function cornerArrays({ figure: { places, body, paint, uvs, facts, highlight } }: Shot): Numbers[] {
  const arrays = [places.values, body.normals, paint.kind === 'levels' ? paint.values : uvs, facts, highlight];
  return arrays.filter((array) => array !== undefined);
}

/** Draws all panes on one canvas, so that they share their buffers. It keeps no scene: each frame says what to draw. */
export class Painter {
  readonly engine: Engine;
  private readonly canvas: HTMLCanvasElement;
  private readonly cache: GpuCache;
  private readonly surface: EffectWrapper;
  private readonly stroke: EffectWrapper;
  private readonly shadow: EffectWrapper;
  private readonly blank = Object.assign(document.createElement('canvas'), { width: 1, height: 1 });
  private pixelRatio = 1;
  /** Lines and dots grow with the page's text, which is larger on a large screen. */
  private strokeScale = 1;

  /** Throws where the browser has no WebGL 2. */
  constructor(canvas: HTMLCanvasElement) {
    const options = { alpha: true, premultipliedAlpha: true, stencil: false, doNotHandleContextLost: true };
    const engine = (this.engine = new Engine(canvas, true, options));
    const gl = canvas.getContext('webgl2');
    if (!gl) throw new Error('only WebGL 1 is available');
    canvas.tabIndex = -1;
    this.canvas = canvas;
    this.cache = new GpuCache(engine, gl);
    this.surface = new EffectWrapper({ engine, ...SURFACE_SHADER });
    this.stroke = new EffectWrapper({ engine, ...STROKE_SHADER });
    this.shadow = new EffectWrapper({ engine, ...SHADOW_SHADER });
  }

  /** Returns false, having drawn nothing, while the shaders still compile or a large mesh is on its way to the card. */
  draw(shots: Shot[]): boolean {
    const { engine, canvas } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    if (![this.surface, this.stroke, this.shadow].every(({ effect }) => effect.isReady())) return false;
    if (!this.cache.send(shots.flatMap(cornerArrays))) return false;
    const ratio = (this.pixelRatio = Math.min(2, devicePixelRatio));
    this.strokeScale = parseFloat(getComputedStyle(canvas).fontSize) / LEAST_FONT_SIZE;
    engine.setSize(Math.round(width * ratio), Math.round(height * ratio));
    engine.setDepthWrite(true);
    engine.clear(new Color4(0, 0, 0, 0), true, true);
    for (const { figure, camera, left, top } of shots) {
      const { size } = camera;
      const viewport = {
        x: left / width,
        y: 1 - (top + size.height) / height,
        width: size.width / width,
        height: size.height / height,
      };
      engine.setViewport(viewport);
      this.drawFigure(figure, camera);
    }
    this.cache.freeUnused();
    return true;
  }

  private drawFigure(figure: Figure, camera: Camera): void {
    const { engine } = this;
    engine.setState(false, 0, false, false, true);
    engine.setDepthWrite(false);
    engine.setDepthBuffer(false);
    engine.setAlphaMode(Constants.ALPHA_PREMULTIPLIED_PORTERDUFF, true);
    if (figure.places.values === figure.body.positions) this.drawShadow(figure, camera);
    for (const stroke of figure.backdrop) this.drawStroke(stroke, camera);

    engine.setDepthBuffer(figure.space !== 'plane');
    engine.setDepthFunction(Constants.LESS);
    engine.setDepthWrite(true);
    engine.setAlphaMode(Constants.ALPHA_DISABLE, true);
    this.drawBody(figure, camera);

    engine.setDepthWrite(false);
    engine.setAlphaMode(Constants.ALPHA_PREMULTIPLIED_PORTERDUFF, true);
    for (const stroke of figure.strokes) {
      if (stroke.showsThrough && figure.space !== 'plane') {
        engine.setDepthFunction(Constants.GREATER);
        this.drawStroke({ ...stroke, opacity: HIDDEN_OPACITY }, camera);
      }
      engine.setDepthFunction(Constants.LEQUAL);
      if (stroke.rim) this.drawStroke({ ...stroke, colour: '#ffffff', width: stroke.width + RIM_WIDTH }, camera);
      this.drawStroke(stroke, camera);
    }
  }

  private use({ effect, drawWrapper }: EffectWrapper, camera: Camera, attributes: VertexBuffer[]): Effect {
    this.engine.enableEffect(drawWrapper);
    this.engine.bindBuffers(Object.fromEntries(attributes.map((buffer) => [buffer.getKind(), buffer])), null, effect);
    return effect.setMatrix('view', camera.view()).setMatrix('projection', camera.projection());
  }

  private drawTriangles(corners: number): void {
    this.engine.drawArraysType(Constants.MATERIAL_TriangleFillMode, 0, corners);
  }

  private drawShadow({ body }: Figure, camera: Camera): void {
    const { quad, picture } = shadowOf(body.positions, camera.pose.zUp);
    const effect = this.use(this.shadow, camera, [
      this.cache.attribute(quad, 'position', 3, { stride: 5 }),
      this.cache.attribute(quad, 'uv', 2, { stride: 5, offset: 3 }),
    ]);
    const fromAbove = Math.max(0, Math.min(1, 1 + 6 * camera.pose.pitch));
    effect.setFloat('strength', 0.36 * fromAbove);
    effect.setTexture('picture', this.cache.texture(picture));
    this.drawTriangles(6);
  }

  private drawBody(figure: Figure, camera: Camera): void {
    const { cache } = this;
    const { body, places, paint, uvs, facts, highlight } = figure;
    const attributes = [
      cache.attribute(places.values, 'position', places.size),
      cache.attribute(body.normals, 'normal', 4),
    ];
    if (paint.kind === 'levels') attributes.push(cache.attribute(paint.values, 'uv', 1));
    else if (uvs) attributes.push(cache.attribute(uvs, 'uv', 2));
    if (facts) attributes.push(cache.attribute(facts, 'facts', 4));
    if (highlight) attributes.push(cache.attribute(highlight, 'highlight', 1));

    const effect = this.use(this.surface, camera, attributes);
    const density = 'density' in paint ? paint.density : 0;
    const turn = 'turn' in paint ? paint.turn : 0;
    const heat = paint.kind === 'heat' ? paint.heat : 'angle';
    effect.setInt('paint', PAINT_KINDS.indexOf(paint.kind));
    effect.setFloat2('pattern', density * Math.cos(turn), -density * Math.sin(turn));
    effect.setFloat2('heatChoice', Number(heat === 'angle'), Number(heat === 'area'));
    effect.setArray3('ramp', channels(HEAT_RAMPS[heat]));
    effect.setArray3('tints', channels(ISLAND_TINTS));
    effect.setColor3('ink', Color3.FromHexString(paint.kind === 'levels' ? paint.colour : '#000000'));
    effect.setFloat('islandShare', Number(figure.tintsIslands));
    effect.setFloat('flatness', figure.flatness);
    effect.setFloat('roundness', figure.roundness);
    effect.setFloat('wireframe', figure.wireframe ? this.pixelRatio : 0);
    effect.setFloat('pixelRatio', this.pixelRatio);
    effect.setTexture('picture', cache.texture(paint.kind === 'picture' ? paint.picture : this.blank));
    this.drawTriangles(body.positions.length / 3);
  }

  private drawStroke({ ribbon, colour, width, opacity = 1 }: Stroke, camera: Camera): void {
    if (ribbon.length === 0) return;
    const effect = this.use(this.stroke, camera, [
      this.cache.attribute(ribbon, 'from', 3, { stride: RIBBON_STRIDE }),
      this.cache.attribute(ribbon, 'to', 3, { stride: RIBBON_STRIDE, offset: 3 }),
      this.cache.attribute(ribbon, 'side', 2, { stride: RIBBON_STRIDE, offset: 6 }),
    ]);
    effect.setFloat2('viewport', camera.size.width * this.pixelRatio, camera.size.height * this.pixelRatio);
    effect.setFloat('radius', (width * this.strokeScale * this.pixelRatio) / 2);
    effect.setFloat('lift', (2 + 1.5 * width * this.strokeScale) * camera.pixel);
    effect.setColor4('colour', Color3.FromHexString(colour), opacity);
    this.drawTriangles(ribbon.length / RIBBON_STRIDE);
  }
}
