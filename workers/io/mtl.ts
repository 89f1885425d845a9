import { join, relative, sep, win32 } from 'node:path';
import type { Material, ResourceLoader } from './mesh-file.js';
import { Scanner } from './scanner.js';
import { encodeText, plainText } from './text.js';
import { objName } from './write-obj.js';

/** The files that an `mtllib` line names. Spaces belong to a name unless they follow `.mtl`. */
function libraryNames(statement: string): string[] {
  return statement
    .split(/(?<=\.mtl"?)\s+/i)
    .map((name) => name.replace(/^"(.*)"$/, '$1'))
    .filter((name) => name !== '');
}

/** The materials of the libraries that can be found. Nothing in a library is a reason to refuse the mesh. */
export function readMaterials(statements: string[], load: ResourceLoader): Material[] {
  return [...new Set(statements.flatMap(libraryNames))].flatMap((name) => {
    const bytes = load(name);
    return bytes ? readLibrary(plainText(bytes)) : [];
  });
}

function readLibrary(text: Uint8Array): Material[] {
  const materials: Material[] = [];
  for (const scanner = new Scanner(text); scanner.seekWord(); scanner.skipLine()) {
    const keyword = scanner.word().toLowerCase();
    if (keyword === 'newmtl') materials.push({ name: scanner.name(), colour: [1, 1, 1, 1], textured: false });
    const material = materials.at(-1);
    if (!material) continue;
    if (/^(map_|bump$|disp$|decal$|norm$)/.test(keyword) && scanner.hasWord()) material.textured = true;
    for (const channel of keyword === 'kd' ? [0, 1, 2] : keyword === 'd' ? [3] : []) {
      const value = scanner.hasWord() ? scanner.decimal() : NaN;
      if (value >= 0) material.colour[channel] = Math.min(1, value);
    }
  }
  return materials;
}

/** A library of plain colours, or with `image` of that picture on every material. */
export function writeLibrary(materials: Material[], image?: string): Uint8Array {
  const entries = materials.map(({ name, colour }) => {
    const [red, green, blue, opacity] = colour.map((value) => Number(value.toFixed(6)));
    const look = image ? `Kd 1 1 1\nmap_Kd ${objName(image)}` : `Kd ${red} ${green} ${blue}\nd ${opacity}`;
    return `newmtl ${objName(name)}\n${look}\nKs 0 0 0\nillum 1\n`;
  });
  return encodeText(entries.join('\n'));
}

/** Rewrites an `mtllib` statement of a file in one folder so that it names the same libraries from another. */
export function relinkLibraries(statement: string, fromFolder: string, toFolder: string): string {
  if (fromFolder === toFolder) return statement;
  const relink = (name: string): string =>
    win32.isAbsolute(name)
      ? name
      : relative(toFolder, join(fromFolder, name.replaceAll('\\', '/'))).replaceAll(sep, '/');
  return libraryNames(statement).map(relink).join(' ');
}
