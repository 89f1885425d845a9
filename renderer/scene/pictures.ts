const SIDE = 1024;
const CELLS = 8;
const LARGEST_SIDE = 4096;

let numbered: HTMLCanvasElement | undefined;

function drawn(width: number, height: number, draw: (pen: CanvasRenderingContext2D) => void): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const pen = canvas.getContext('2d', { willReadFrequently: true });
  if (pen) draw(pen);
  return canvas;
}

/** Cells from A1, at the origin, to H8. Their text shows at once where a map is turned or mirrored. */
export function numberedGrid(): HTMLCanvasElement {
  return (numbered ??= drawn(2 * SIDE, 2 * SIDE, (pen) => {
    const cell = (2 * SIDE) / CELLS;
    pen.font = `650 ${0.36 * cell}px Inter, sans-serif`;
    pen.textAlign = 'center';
    pen.textBaseline = 'middle';
    for (let row = 0; row < CELLS; row++) {
      for (let column = 0; column < CELLS; column++) {
        const [x, y] = [column * cell, (CELLS - 1 - row) * cell];
        const light = (row + column) % 2 === 0;
        const hue = 250 + (360 * column) / CELLS + 4 * row;
        pen.fillStyle = `oklch(${light ? '0.91 0.055' : '0.68 0.13'} ${hue})`;
        pen.fillRect(x, y, cell, cell);
        pen.fillStyle = light ? `oklch(0.38 0.1 ${hue})` : '#fff';
        pen.fillText(`${String.fromCharCode(65 + column)}${row + 1}`, x + cell / 2, y + 0.52 * cell);
      }
    }
  }));
}

/** Rejects where the browser cannot decode the file. */
export async function pictureFrom(file: Blob): Promise<HTMLCanvasElement> {
  const bitmap = await createImageBitmap(file);
  const [width, height] = [Math.min(LARGEST_SIDE, bitmap.width), Math.min(LARGEST_SIDE, bitmap.height)];
  const picture = drawn(width, height, (pen) => pen.drawImage(bitmap, 0, 0, width, height));
  bitmap.close();
  return picture;
}

/** The views as a PNG, on the colour that the page shows behind them. */
export async function screenshotOf(canvas: HTMLCanvasElement): Promise<Uint8Array> {
  const copy = drawn(canvas.width, canvas.height, (pen) => {
    pen.fillStyle = getComputedStyle(canvas).backgroundColor;
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.drawImage(canvas, 0, 0);
  });
  const png = await new Promise<Blob | null>((resolve) => copy.toBlob(resolve));
  if (!png) throw new Error('The window is too large for a screenshot. Make it smaller, and try again.');
  return new Uint8Array(await png.arrayBuffer());
}
