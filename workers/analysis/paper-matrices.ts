import { identityRows, multiplyRows, type Rows } from '../linalg/lattice-rows.js';
import type { PaperMatrices } from './report-types.js';
import { standardIntersections, symplecticDual } from './symplectic.js';

/**
 * On periods the Hodge star is -J G, so the forms with real periods C = J have imaginary periods S = -J G J = G^-1.
 * The paper prints C = -J, which with its own star would make S negative definite.
 */
export function paperMatrices(exactGram: Rows): PaperMatrices {
  const C = standardIntersections(exactGram.length / 2);
  const minusJ = C.map((row) => row.map((entry) => 0 - entry));
  const S = symplecticDual(exactGram);
  return { C, S, R: multiplyRows(minusJ, S), P: { re: identityRows(C.length), im: multiplyRows(minusJ, exactGram) } };
}
