import type { Context } from '../../core/context.js';
import { ByteWriter, writeRows } from '../../io/byte-writer.js';
import type { PolygonMesh } from '../../mesh/polygon-mesh.js';
import { drawingOf, type Drawing } from './drawing.js';

/** Editors and XML parsers refuse very long attributes. */
const LINES_IN_PATH = 2000;

function* svgChunks({ points, layers }: Drawing, size: number, context: Context): Generator<Uint8Array> {
  const out = new ByteWriter();
  const writePoint = (command: string, point: number): void => {
    out.ascii(command);
    out.number(Math.round(100 * points[2 * point]) / 100);
    out.ascii(' ');
    out.number(Math.round(100 * points[2 * point + 1]) / 100);
  };
  out.ascii(`<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="${size}" viewBox="0 0 ${size} ${size}"`);
  out.ascii(' fill="none" stroke="#000" stroke-linecap="round">\n');
  for (const { name, width, opacity, lines } of layers) {
    const count = lines.length / 2;
    const writeLine = (line: number): void => {
      if (line % LINES_IN_PATH === 0) out.ascii('<path d="');
      writePoint('M', lines[2 * line]);
      writePoint('L', lines[2 * line + 1]);
      if ((line + 1) % LINES_IN_PATH === 0 || line + 1 === count) out.ascii('"/>\n');
    };
    out.ascii(`<g id="${name}" stroke-width="${width}" opacity="${opacity}">\n`);
    yield* writeRows(out, count, writeLine, context);
    out.ascii('</g>\n');
  }
  out.ascii('</svg>\n');
  yield out.take();
}

/** The layout as an SVG file of `size` pixels square, with one group for the edges and one for the outlines. */
export function layoutSvg(
  mesh: PolygonMesh,
  cornerUvs: Float64Array,
  size: number,
  context: Context,
): Iterable<Uint8Array> {
  return svgChunks(drawingOf(mesh, cornerUvs, size), size, context);
}
