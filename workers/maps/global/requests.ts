import { HoloformError } from '../../core/errors.js';
import type { Piece, RepairedMesh } from '../../mesh/piece.js';
import type { GlobalOptions } from '../layout.js';

export interface GlobalLayoutOptions extends GlobalOptions {
  layout: 'global' | 'tile';
}

/** What the options ask of one piece, in its own vertex numbers. */
export interface PieceRequest {
  coefficients?: [number, number][];
  zeros: number[];
  punctures: number[] | 'auto';
  /** For `tile`: the piece's area in texture repeats. */
  tileArea?: number;
}

/** Past this, texture coordinates in single precision no longer tell texels apart. */
const MAX_REPEATS = 10_000;

/** Checks all that can be checked before any work, and shares the options out among the pieces. */
export function pieceRequests(mesh: RepairedMesh, options: GlobalLayoutOptions): PieceRequest[] {
  const { layout, repeats, coefficients } = options;
  if (layout === 'tile' && !(repeats > 0 && repeats <= MAX_REPEATS)) {
    throw badOption(`The repeats must be above 0 and at most ${MAX_REPEATS}, such as 8, and not ${repeats}.`);
  }
  const zeros = byPiece(mesh, options.zeros, 'zero');
  const punctures = options.punctures === 'auto' ? 'auto' : byPiece(mesh, options.punctures, 'puncture');
  if (coefficients && zeros[0].length > 0) {
    throw badOption('Coefficients leave no freedom to pin zeros. Give either the coefficients or the zeros.');
  }
  const totalArea = mesh.pieces.reduce((sum, { area }) => sum + area, 0);
  return mesh.pieces.map(({ area }, i) => ({
    coefficients: i === 0 ? coefficients : undefined,
    zeros: zeros[i],
    punctures: punctures === 'auto' ? 'auto' : punctures[i],
    tileArea: layout === 'tile' ? (repeats ** 2 * area) / totalArea : undefined,
  }));
}

/** The number of independent holomorphic forms: the genus, of the double where there is a boundary. */
export function formCount({ genus, boundaries }: Piece): number {
  return boundaries > 0 ? 2 * genus + boundaries - 1 : genus;
}

/** Checks the request against the piece as it is once punctured. */
export function checkRequest(piece: Piece, { coefficients, zeros }: PieceRequest): void {
  const forms = formCount(piece);
  const subject = `genus ${piece.genus}${piece.boundaries > 0 ? ` and ${piece.boundaries} boundaries or punctures` : ''}`;
  if (zeros.length > Math.max(0, forms - 1)) {
    throw badOption(
      `A surface of ${subject} can have ${forms > 1 ? `at most ${forms - 1}` : 'none'} of its zeros pinned, and ` +
        `${zeros.length} ${zeros.length === 1 ? 'was' : 'were'} given. Pin fewer, or add punctures.`,
    );
  }
  const onRim = zeros.find((zero) => piece.triangles.some((vertex, h) => vertex === zero && piece.twins[h] < 0));
  if (onRim !== undefined) {
    throw badOption(`Vertex ${piece.sourceVertices[onRim]} is on a boundary or a puncture. Pin the zero further in.`);
  }
  if (!coefficients) return;
  if (forms === 0) throw badOption(`A surface of ${subject} has no holomorphic forms. Leave the coefficients out.`);
  if (coefficients.length !== forms) {
    throw badOption(
      `A surface of ${subject} takes ${forms} complex coefficient${forms > 1 ? 's' : ''}, one for each holomorphic ` +
        `form, and not ${coefficients.length}.`,
    );
  }
  if (!coefficients.flat().every(Number.isFinite)) throw badOption('Every coefficient must be a finite number.');
  if (coefficients.flat().every((part) => part === 0)) {
    throw badOption('All coefficients are zero, which maps the surface to a point. Make at least one nonzero.');
  }
}

/** A vertex that repair has split goes to the largest piece that holds it. */
function byPiece({ pieces, weldedTo }: RepairedMesh, vertices: number[], role: string): number[][] {
  const chosen = pieces.map((): number[] => []);
  for (const vertex of vertices) {
    if (!(Number.isInteger(vertex) && vertex >= 0 && vertex < weldedTo.length)) {
      throw badOption(
        `There is no vertex ${vertex} for a ${role}. The vertices count from 0 to ${weldedTo.length - 1}.`,
      );
    }
    const index = pieces.findIndex(({ sourceVertices }) => sourceVertices.includes(weldedTo[vertex]));
    if (index < 0) throw badOption(`Vertex ${vertex} is on no face with an area. Choose another for the ${role}.`);
    const own = pieces[index].sourceVertices.indexOf(weldedTo[vertex]);
    if (chosen[index].includes(own)) throw badOption(`Vertex ${vertex} is given twice as a ${role}. Give it once.`);
    chosen[index].push(own);
  }
  return chosen;
}

function badOption(message: string): HoloformError {
  return new HoloformError('bad-option', message);
}
