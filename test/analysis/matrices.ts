// Period matrices and changes of basis for tests, worked out apart from the code under test.
import { inverse, Matrix } from 'ml-matrix';

export const standardJ = (genus) =>
  Matrix.zeros(2 * genus, 2 * genus)
    .setSubMatrix(Matrix.eye(genus), 0, genus)
    .setSubMatrix(Matrix.eye(genus).neg(), genus, 0);

export const isSymplectic = (rows) => {
  const [m, j] = [new Matrix(rows), standardJ(rows.length / 2)];
  return rows.flat().every(Number.isInteger) && m.mmul(j).mmul(m.transpose()).sub(j).norm() === 0;
};

/** G = [[Y + X Y^-1 X, -X Y^-1], [-Y^-1 X, Y^-1]]. */
export function gramOf({ re, im }) {
  const [x, y, genus] = [new Matrix(re), new Matrix(im), re.length];
  const ratio = x.mmul(inverse(y));
  return Matrix.zeros(2 * genus, 2 * genus)
    .setSubMatrix(ratio.mmul(x).add(y), 0, 0)
    .setSubMatrix(Matrix.mul(ratio, -1), 0, genus)
    .setSubMatrix(ratio.transpose().neg(), genus, 0)
    .setSubMatrix(inverse(y), genus, genus)
    .to2DArray();
}

export function periodsOf(gram) {
  const [g, genus] = [new Matrix(gram), gram.length / 2];
  const y = inverse(g.subMatrix(genus, 2 * genus - 1, genus, 2 * genus - 1));
  const x = g.subMatrix(0, genus - 1, genus, 2 * genus - 1).mmul(y);
  return { re: x.neg().to2DArray(), im: y.to2DArray() };
}

/** The Gram matrix of the forms dual to the cycles that the rows give. */
export function gramInBasis(gram, cycles) {
  const back = inverse(new Matrix(cycles)).round();
  return back.transpose().mmul(new Matrix(gram)).mmul(back).to2DArray();
}

export const largestDifference = (first, second) => new Matrix(first).sub(new Matrix(second)).abs().max();

export function randomPeriods(genus, random, spread = 1) {
  const noise = () =>
    Matrix.zeros(genus, genus).apply(function (i, j) {
      this.set(i, j, random() - 0.5);
    });
  const [x, root] = [noise(), noise().mul(1 / Math.sqrt(genus))];
  for (let i = 0; i < genus; i++) root.set(i, i, Math.exp(spread * (random() - 0.4)));
  return { re: Matrix.add(x, x.transpose()).mul(0.5).to2DArray(), im: root.mmul(root.transpose()).to2DArray() };
}

/** A product of Dehn twists, x -> x ± (x . w) w. */
export function randomSymplectic(genus, random, twists = 3 * genus) {
  const j = standardJ(genus);
  let product = Matrix.eye(2 * genus);
  for (let n = 0; n < twists; n++) {
    const w = Matrix.zeros(1, 2 * genus);
    for (let k = 0; k < 2; k++) w.set(0, Math.floor(random() * 2 * genus), random() < 0.5 ? 1 : -1);
    product = product.add(
      product
        .mmul(j.mmul(w.transpose()))
        .mmul(w)
        .mul(random() < 0.5 ? 1 : -1),
    );
  }
  return product.to2DArray();
}

/** Moves every entry by up to `size`. */
export function nudge({ re, im }, random, size) {
  const moved = (rows) => {
    const copy = rows.map((row) => row.slice());
    copy.forEach((row, i) =>
      row.slice(0, i + 1).forEach((entry, j) => (copy[i][j] = copy[j][i] = entry + size * (2 * random() - 1))),
    );
    return copy;
  };
  return { re: moved(re), im: moved(im) };
}
