import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { traceCurve } from '../../workers/analysis/curve.js';
import { loopInFile } from '../../workers/analysis/polygon-walks.js';
import { CSV_HEADER, csvRows } from '../../workers/analysis/report-csv.js';
import { pieceReport } from '../../workers/analysis/report.js';
import { next } from '../../workers/mesh/surface.js';
import { integrateCocycles } from '../../workers/topology/cocycles.js';
import { loopThrough } from '../support/flat-surfaces.js';
import { pretzel, sphere, torus } from '../support/shapes.js';
import { largestDifference, standardJ } from './matrices.js';
import { asQuads, context, modelOf, tube } from './models.js';

function reportOf(shape, options) {
  const { pieces, structureOf } = modelOf(shape);
  return pieceReport(pieces[0], structureOf(0, options?.tolerance), options);
}

test('a sphere reports its topology alone, and an open piece its double without loops', () => {
  expect(reportOf(sphere(1))).toEqual({ vertices: 26, faces: 48, genus: 0, boundaries: 0 });
  const open = reportOf(tube(1));
  expect(open).toMatchObject({ genus: 0, boundaries: 2, periodMatrix: { im: [[expect.closeTo(2, 9)]] } });
  expect(open).not.toHaveProperty('loops');
});

test('the report is plain JSON, with a canonical basis and the tolerance that it met', () => {
  const report = reportOf(pretzel(2, 1), { tolerance: 0.01 });
  expect(JSON.parse(JSON.stringify(report))).toEqual(report);
  expect(report).toMatchObject({ genus: 2, reduced: true, tolerance: 0.01, toleranceReached: true });
  expect(report.leastEnergies).toHaveLength(4);
  const basis = new Matrix(report.canonicalBasis);
  expect(basis.mmul(new Matrix(report.intersections)).mmul(basis.transpose()).sub(standardJ(2)).norm()).toBe(0);
});

test("a loop along diagonals is moved onto the file's edges, in its class", () => {
  const {
    mesh,
    pieces: [piece],
    structureOf,
  } = modelOf(asQuads(torus(8, 8)));
  const diagonals = loopThrough(
    piece,
    [0, 1, 2, 3, 4, 5, 6, 7].map((k) => piece.sourceVertices.indexOf(9 * k)),
  );
  expect(diagonals.every((h, i) => piece.triangles[next(h)] === piece.triangles[diagonals[(i + 1) % 8]])).toBe(true);
  const walk = loopInFile(piece, diagonals);
  expect(walk).toHaveLength(16);
  const curve = traceCurve(mesh, walk, structureOf, context);
  expect(curve.walk).toEqual(walk);
  expect(curve.class).toEqual(integrateCocycles(structureOf(0).cocycles, diagonals));
});

test("the paper's matrices keep its identities, and P holds the period matrix", () => {
  const { paperMatrices, periodMatrix } = reportOf(pretzel(2, 1), { paperMatrices: true });
  const [C, S, R] = ['C', 'S', 'R'].map((name) => new Matrix(paperMatrices[name]));
  expect(largestDifference(C, standardJ(2))).toBe(0);
  expect(new CholeskyDecomposition(S).isPositiveDefinite()).toBe(true);
  expect(largestDifference(C.mmul(R), S)).toBeLessThan(1e-12);
  expect(largestDifference(R.mmul(R), Matrix.eye(4).neg())).toBeLessThan(1e-12);

  // Each column of P is a holomorphic form, so its b-periods are the period matrix times its a-periods.
  const [re, im] = [paperMatrices.P.re, paperMatrices.P.im].map((rows) => new Matrix(rows.slice(0, 2)));
  const [x, y] = [new Matrix(periodMatrix.re), new Matrix(periodMatrix.im)];
  expect(largestDifference(x.mmul(re).sub(y.mmul(im)), paperMatrices.P.re.slice(2))).toBeLessThan(1e-12);
  expect(largestDifference(x.mmul(im).add(y.mmul(re)), paperMatrices.P.im.slice(2))).toBeLessThan(1e-12);
});

test('CSV has one row for each piece, and names stay text', () => {
  const ball = { vertices: 4, faces: 4, genus: 0, boundaries: 0 };
  const ring = {
    ...ball,
    genus: 1,
    errorBound: 0.5,
    leastEnergies: [0.5, 2],
    periodMatrix: { re: [[-0.25]], im: [[2]] },
  };
  const rows = csvRows({ file: 'a.obj', pieces: [ball, ring], repairs: [{ kind: 'reversed-faces', count: 2 }] });
  expect(rows).toEqual([
    'a.obj,0,4,4,0,0,,,,,,,,reversed-faces:2',
    'a.obj,1,4,4,1,0,0.5,,,,"[0.5,2]",[[-0.25]],[[2]],reversed-faces:2',
  ]);
  expect(CSV_HEADER.split(',')).toHaveLength(rows[0].split(',').length);
  const cell = (file) => csvRows({ file, pieces: [ball], repairs: [] })[0].replace(/,0,4,4.*$/, '');
  expect(['a,"b"\n.obj', '=1+1.obj', ' @x', '-2.obj', 'a;=b'].map(cell)).toEqual([
    '"a,""b""\n.obj"',
    "'=1+1.obj",
    "' @x",
    "'-2.obj",
    '"a;=b"',
  ]);
});
