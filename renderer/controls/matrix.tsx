import { Copy } from 'lucide-preact';
import type { JSX } from 'preact';
import type { ComplexMatrix } from '../../workers/protocol/views.js';
import { notify } from '../state/notices.js';

const MOST_SHOWN = 12;

type Entries = number[][] | ComplexMatrix;

function texts(
  matrix: Entries,
  write: (value: number) => string,
  plus: string,
  minus: string,
  unit: string,
): string[][] {
  if (Array.isArray(matrix)) return matrix.map((row) => row.map(write));
  return matrix.re.map((row, i) =>
    row.map(
      (re, j) =>
        `${write(re)}${/^[-−]/.test(write(matrix.im[i][j])) ? minus : plus}${write(Math.abs(matrix.im[i][j]))}${unit}`,
    ),
  );
}

/** In full, and as Python reads it. */
async function copy(name: string, matrix: Entries): Promise<void> {
  const rows = texts(matrix, String, '+', '-', 'j').map((row) => `[${row.join(', ')}]`);
  try {
    await navigator.clipboard.writeText(`[${rows.join(',\n ')}]`);
    notify({ tone: 'done', title: `${name} copied`, message: 'At full precision, ready for numpy.array.' });
  } catch {
    notify({ tone: 'error', title: 'The clipboard is closed to this page', message: 'Export the report instead.' });
  }
}

const corner = (rows: number[][]): number[][] => rows.slice(0, MOST_SHOWN).map((row) => row.slice(0, MOST_SHOWN));

export function Matrix({ name, matrix, decimals }: { name: string; matrix: Entries; decimals: number }): JSX.Element {
  const size = (Array.isArray(matrix) ? matrix : matrix.re).length;
  const shown = Array.isArray(matrix) ? corner(matrix) : { re: corner(matrix.re), im: corner(matrix.im) };
  const write = (value: number): string =>
    value
      .toFixed(decimals)
      .replace(/^-(?=[0.]+$)/, '')
      .replace('-', '−');
  return (
    <figure class="matrix">
      <figcaption>
        <span>
          {name}{' '}
          <small>{size > MOST_SHOWN ? `first ${MOST_SHOWN} of ${size} rows and columns` : `${size} × ${size}`}</small>
        </span>
        <button class="button quiet" aria-label={`Copy ${name}`} onClick={() => copy(name, matrix)}>
          <Copy /> Copy
        </button>
      </figcaption>
      <div class="matrix-scroll" tabIndex={0}>
        <table aria-label={name}>
          {texts(shown, write, ' + ', ' − ', 'i').map((row) => (
            <tr>
              {row.map((entry) => (
                <td>{entry}</td>
              ))}
            </tr>
          ))}
        </table>
      </div>
    </figure>
  );
}
