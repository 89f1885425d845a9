import { HoloformError } from '../core/errors.js';
import { combineRows, multiplyRows, sparseRows, transposed, type IntegerRows } from '../linalg/integer-rows.js';
import { timesStandardForm } from '../topology/canonical-basis.js';
import { periodMatrixOf } from './period-matrix.js';
import type { ConformalStructure } from './structure.js';

/**
 * The same structure in another canonical basis. The rows of the integer symplectic matrix S give the new a_1..a_g,
 * b_1..b_g in the old ones. The loops and the error bound stay; the dual forms change by S⁻ᵀ = J S J'.
 */
export function changeBasis(structure: ConformalStructure, symplectic: number[][]): ConformalStructure {
  if (isIdentity(symplectic)) return structure;
  const { homology, double } = structure;
  const onLoops = sparseRows(symplectic);
  const inverse = timesStandardForm(transposed(timesStandardForm(symplectic)));
  if (!isIdentity(combineRows(onLoops, inverse))) {
    throw new HoloformError('bad-option', 'A change of canonical basis must be an integer symplectic matrix.');
  }
  const onForms = sparseRows(transposed(inverse));
  const exactGram = congruent(onForms, structure.exactGram);
  return {
    ...structure,
    homology: { ...homology, canonicalBasis: combineRows(onLoops, homology.canonicalBasis) },
    double: double && {
      ...double,
      symmetricForms: transposed(combineRows(onLoops, transposed(double.symmetricForms))),
    },
    cocycles: multiplyRows(structure.cocycles, sparseRows(inverse)),
    potentials: combinePotentials(onForms, structure.potentials),
    gram: congruent(onForms, structure.gram),
    exactGram,
    periodMatrix: periodMatrixOf(exactGram),
  };
}

function isIdentity(matrix: number[][]): boolean {
  return matrix.every((row, i) => row.every((value, j) => value === (i === j ? 1 : 0)));
}

/** T G T', symmetric to the last bit. */
function congruent(change: IntegerRows, gram: number[][]): number[][] {
  const product = combineRows(change, transposed(combineRows(change, gram)));
  return product.map((row, i) => row.map((value, j) => (value + product[j][i]) / 2));
}

function combinePotentials({ width, starts, columns, values }: IntegerRows, potentials: Float64Array): Float64Array {
  const combined = new Float64Array(potentials.length);
  for (let at = 0; at < potentials.length; at += width) {
    for (let k = 0; k < width; k++) {
      let sum = 0;
      for (let i = starts[k]; i < starts[k + 1]; i++) sum += values[i] * potentials[at + columns[i]];
      combined[at + k] = sum;
    }
  }
  return combined;
}
