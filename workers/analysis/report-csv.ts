import type { AnalysisReport, PieceReport } from './report-types.js';

const PIECE_COLUMNS: Record<string, (piece: PieceReport) => unknown> = {
  vertices: (piece) => piece.vertices,
  faces: (piece) => piece.faces,
  genus: (piece) => piece.genus,
  boundaries: (piece) => piece.boundaries,
  errorBound: (piece) => piece.errorBound,
  reduced: (piece) => piece.reduced,
  toleranceReached: (piece) => piece.toleranceReached,
  converged: (piece) => piece.converged,
  leastEnergies: (piece) => piece.leastEnergies,
  periodMatrixRe: (piece) => piece.periodMatrix?.re,
  periodMatrixIm: (piece) => piece.periodMatrix?.im,
};

export const CSV_HEADER = ['file', 'piece', ...Object.keys(PIECE_COLUMNS), 'repairs'].join(',');

/** One row for each piece, without line ends. A list or matrix is one cell of JSON, so every genus has the same columns. */
export function csvRows({ file, pieces, repairs }: Omit<AnalysisReport, 'format'>): string[] {
  const repaired = repairs.map(({ kind, count }) => `${kind}:${count}`).join(' ');
  return pieces.map((piece, index) => {
    const values = Object.values(PIECE_COLUMNS).map((valueOf) => JSON.stringify(valueOf(piece)) ?? '');
    return [asPlainText(file), String(index), ...values, repaired].map(quoted).join(',');
  });
}

/** A spreadsheet runs a cell that starts like a formula, even in quotes. An apostrophe in front keeps it text. */
function asPlainText(name: string): string {
  return /^(\s*[=+\-@]|[\t\r\n])/.test(name) ? `'${name}` : name;
}

/** Semicolons and tabs are quoted too, since spreadsheets in some languages split on them. */
function quoted(cell: string): string {
  return /[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}
