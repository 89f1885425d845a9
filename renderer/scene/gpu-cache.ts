import { Buffer, Constants, ThinTexture, VertexBuffer, type Engine } from 'babylonjs';

export type Numbers = Float32Array | Int16Array | Uint8Array;

/** Handing the card more than this at once holds up the page. */
const BYTES_PER_FRAME = 4 << 20;

/** Copies of arrays and pictures on the graphics card. Whatever a frame does not use is freed after it. */
export class GpuCache {
  private readonly engine: Engine;
  private readonly gl: WebGL2RenderingContext;
  private readonly buffers = new Map<Numbers, Buffer>();
  private readonly textures = new Map<HTMLCanvasElement, ThinTexture>();
  /** How many bytes have been sent, of each array that is not yet whole on the card. */
  private readonly sent = new WeakMap<Buffer, number>();
  private readonly used = new Set<object>();

  constructor(engine: Engine, gl: WebGL2RenderingContext) {
    this.gl = gl;
    this.engine = engine;
  }

  /** Sends one frame's share of large arrays ahead of their use. Returns whether all of them are there. */
  send(arrays: Numbers[]): boolean {
    let room = BYTES_PER_FRAME;
    return arrays.every((data) => {
      const buffer = this.buffers.get(data) ?? this.reserve(data);
      const [from, target] = [this.sent.get(buffer), buffer.getBuffer()];
      if (from === undefined || !target) return true;
      const part = new Uint8Array(data.buffer, data.byteOffset + from, Math.min(room, data.byteLength - from));
      this.engine.updateDynamicVertexBuffer(target, part, from);
      room -= part.length;
      this.sent.set(buffer, from + part.length);
      return from + part.length === data.byteLength && this.sent.delete(buffer);
    });
  }

  /** Sizes count numbers, not bytes. */
  attribute(data: Numbers, kind: string, size: number, { stride = size, offset = 0 } = {}): VertexBuffer {
    const buffer = this.buffers.get(data) ?? new Buffer(this.engine, data, false);
    this.buffers.set(data, buffer);
    this.used.add(data);
    const type = VertexBuffer.GetDataType(data);
    return new VertexBuffer(this.engine, buffer, kind, { size, stride, offset, type });
  }

  texture(picture: HTMLCanvasElement): ThinTexture {
    const texture = this.textures.get(picture) ?? this.upload(picture);
    this.textures.set(picture, texture);
    this.used.add(picture);
    return texture;
  }

  /** Called twice in a row, it frees everything. */
  freeUnused(): void {
    for (const copies of [this.buffers, this.textures]) freeAllBut(copies, this.used);
    this.used.clear();
  }

  private reserve(data: Numbers): Buffer {
    // Given the size, Babylon would send that many zeros.
    const target = this.engine.createDynamicVertexBuffer(0);
    this.engine.bindArrayBuffer(target);
    this.gl.bufferData(this.gl.ARRAY_BUFFER, data.byteLength, this.gl.STATIC_DRAW);
    const buffer = new Buffer(this.engine, target, true);
    this.buffers.set(data, buffer);
    this.sent.set(buffer, 0);
    return buffer;
  }

  private upload(picture: HTMLCanvasElement): ThinTexture {
    const sampling = Constants.TEXTURE_TRILINEAR_SAMPLINGMODE;
    const internal = this.engine.createDynamicTexture(picture.width, picture.height, true, sampling);
    this.engine.updateDynamicTexture(internal, picture, true);
    const texture = new ThinTexture(internal);
    texture.wrapU = texture.wrapV = Constants.TEXTURE_WRAP_ADDRESSMODE;
    texture.anisotropicFilteringLevel = 8;
    return texture;
  }
}

function freeAllBut(copies: Map<object, { dispose(): void }>, used: Set<object>): void {
  for (const [original, copy] of copies) {
    if (used.has(original)) continue;
    copy.dispose();
    copies.delete(original);
  }
}
