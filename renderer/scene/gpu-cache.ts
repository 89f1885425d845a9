import { Buffer, Constants, ThinTexture, VertexBuffer, type Engine } from 'babylonjs';

type Numbers = Float32Array | Int16Array | Uint8Array;

/** Copies of arrays and pictures on the graphics card. Whatever a frame does not use is freed after it. */
export class GpuCache {
  private readonly engine: Engine;
  private readonly buffers = new Map<Numbers, Buffer>();
  private readonly textures = new Map<HTMLCanvasElement, ThinTexture>();
  private readonly used = new Set<object>();

  constructor(engine: Engine) {
    this.engine = engine;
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
