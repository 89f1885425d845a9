import type { AnalysisReport, ComplexMatrix, CurveReport, PieceReport } from '../../workers/analysis/report-types.js';
import { counted, listed, repairLines, table, topologyInWords } from './words.js';

/** A wider matrix would wrap on a terminal. */
const MOST_COLUMNS = 5;

function signed(value: number): string {
  const digits = Math.abs(value).toFixed(6);
  return `${value < 0 && Number(digits) > 0 ? '-' : ' '}${digits}`;
}

function matrixLines(name: string, matrix: number[][] | ComplexMatrix): string[] {
  const cells = Array.isArray(matrix)
    ? matrix.map((row) => row.map(signed))
    : matrix.re.map((row, i) => row.map((re, j) => `${signed(re)} ${signed(matrix.im[i][j]).replace(' ', '+')}i`));
  if (cells.length > (Array.isArray(matrix) ? 2 : 1) * MOST_COLUMNS) {
    return [`    ${name}: ${cells.length} x ${cells.length}; --json gives its entries`];
  }
  return [`    ${name}:`, ...table(cells, '      ')];
}

function pieceLines(piece: PieceReport, index: number): string[] {
  const { periodMatrix, errorBound = 0, leastEnergies, paperMatrices = {} } = piece;
  const size = `${counted(piece.vertices, 'vertex', 'vertices')}, ${counted(piece.faces, 'triangle')}`;
  const heading = `  Piece ${index}: ${topologyInWords(piece)}; ${size}`;
  if (!periodMatrix) {
    const isPlain = piece.genus === 0 && piece.boundaries <= 1;
    const kind = piece.boundaries === 0 ? 'the sphere' : 'the disk';
    return [
      heading,
      isPlain
        ? `    Conformally the same as ${kind}, so it has no period matrix.`
        : '    No period matrix: see the warning.',
    ];
  }
  const name = `${piece.reduced ? 'Reduced' : 'Unreduced'} period matrix${piece.boundaries > 0 ? ' of the double' : ''}`;
  const shortfall = piece.toleranceReached === false ? `, ABOVE the tolerance ${piece.tolerance}` : '';
  return [
    heading,
    ...matrixLines(name, periodMatrix),
    `    Proved error bound: ${errorBound.toExponential(2)}${shortfall}`,
    ...(piece.converged === undefined
      ? []
      : [
          `    Diffusion ${piece.converged ? 'converged' : 'DID NOT converge'} in ${counted(piece.steps ?? 0, 'step')}`,
        ]),
    ...(leastEnergies
      ? [`    Least energies: ${leastEnergies.map((energy) => energy.toPrecision(6)).join(', ')}`]
      : []),
    ...Object.entries<number[][] | ComplexMatrix>(paperMatrices).flatMap(([letter, matrix]) =>
      matrixLines(letter, matrix),
    ),
  ];
}

export function describeAnalysis(report: AnalysisReport): string[] {
  return [
    `${report.file}: ${counted(report.pieces.length, 'piece')}`,
    ...repairLines(report),
    ...listed(report.pieces, pieceLines),
  ];
}

/** Such as "a1 - 2 b1". */
function classInWords(multiples: number[]): string {
  const genus = multiples.length / 2;
  const terms = multiples.flatMap((n, i) => {
    const loop = `${i < genus ? 'a' : 'b'}${(i % genus) + 1}`;
    return n === 0 ? [] : [`${n < 0 ? '-' : '+'} ${Math.abs(n) === 1 ? loop : `${Math.abs(n)} ${loop}`}`];
  });
  return terms.join(' ').replace(/^\+ /, '') || '0';
}

export function describeCurve(report: CurveReport): string[] {
  return [
    `A closed curve of ${counted(report.walk.length, 'edge')} on piece ${report.piece}`,
    `  Homology class: ${classInWords(report.class)}`,
    report.bounds
      ? `  It bounds a region of ${counted(report.faces?.length ?? 0, 'face')} on its left; --json lists them.`
      : '  It bounds no region.',
  ];
}
