import type { MeshFile } from '../../io/read-mesh.js';
import { quoted } from '../../io/text.js';
import type { Notice } from '../../protocol/events.js';

/** For an OBJ whose faces use materials from a library that did not come with it. */
export function missingMaterials({
  name,
  path,
  libraries = [],
  resources,
  parts,
  materials,
}: MeshFile): Notice | undefined {
  const library = libraries.find((statement) => !resources.some((found) => statement.includes(found.name)));
  const known = new Set(materials.map((material) => material.name));
  if (!library || parts.every(({ material }) => !material || known.has(material))) return undefined;
  const way = path
    ? 'Put that file beside the model, and open the model again.'
    : 'Open the model again, and pick or drop both files together.';
  return {
    tone: 'warning',
    title: `${name} came without its materials`,
    message: `They are in ${quoted(library)}, and a GLB export will lack their colours. ${way}`,
  };
}
