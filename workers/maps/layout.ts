export type LayoutKind = 'atlas' | 'global' | 'tile';

/** Two vertex numbers of the input file. Where they are not neighbours, the shortest path between them is meant. */
export type VertexPair = [number, number];

export interface AtlasOptions {
  /** From 0, the shortest seams, to 1, the least distortion. */
  flatness: number;
  /** Width and height of the texture, in texels. */
  textureSize: number;
  /** Texels between islands. */
  padding: number;
  /** Seams to add. */
  seams: VertexPair[];
  /** Edges to keep free of seams. */
  protect: VertexPair[];
  /** Cut wherever the input's own UVs are cut. */
  keepSeams: boolean;
}

export interface GlobalOptions {
  /** The largest piece's holomorphic form, as real and imaginary parts in its basis. By default, the most even one. */
  coefficients?: [number, number][];
  /** Up to genus - 1 vertices at which the form is to vanish. */
  zeros: number[];
  /** Vertices at which to puncture the surface, or `auto` to find its extremities. */
  punctures: number[] | 'auto';
  /** For `tile`: about how many texture repeats fit along the square root of the surface's area. */
  repeats: number;
}

export const DEFAULT_LAYOUT_OPTIONS: AtlasOptions & GlobalOptions = {
  flatness: 0.5,
  textureSize: 2048,
  padding: 4,
  seams: [],
  protect: [],
  keepSeams: false,
  zeros: [],
  punctures: [],
  repeats: 8,
};

/** A zero of the holomorphic form, at a vertex of the input file. */
export interface Zero {
  vertex: number;
  order: number;
}

export interface PieceLayout {
  zeros?: Zero[];
  /** Vertices of the input file at which the piece was punctured. */
  punctures?: number[];
  /** The holomorphic form that was used. */
  coefficients?: [number, number][];
}

export interface Layout {
  /** u, v for each corner of the input file. Corners that share a vertex inside an island hold identical numbers. */
  cornerUvs: Float64Array;
  /** One for each of the repaired mesh's `pieces`. */
  pieces: PieceLayout[];
}
