/** Extensions have no dot. */
export const MODEL_EXTENSIONS = ['obj', 'ply', 'stl', 'off', 'glb', 'gltf'];
export const PROJECT_EXTENSION = 'holoform';
export const OPENABLE_EXTENSIONS = [...MODEL_EXTENSIONS, PROJECT_EXTENSION];

export function extensionOf(name: string): string {
  return /\.([^./\\]+)$/.exec(name)?.[1].toLowerCase() ?? '';
}

/** What can be exported, and how each file's name ends. */
export const EXPORTS = {
  obj: { title: 'Model with UVs', ending: '-uv.obj' },
  glb: { title: 'Model with UVs', ending: '-uv.glb' },
  repaired: { title: 'Repaired model with UVs', ending: '-repaired.obj' },
  png: { title: 'Layout picture', ending: '-layout.png' },
  svg: { title: 'Layout drawing', ending: '-layout.svg' },
  report: { title: 'Report', ending: '-report.json' },
  sphere: { title: 'Sphere map', ending: '-sphere.obj' },
  forms: { title: 'Forms and loops', ending: '-forms.zip' },
  match: { title: 'Matched model', ending: '-matched.obj' },
};

export type ExportKind = keyof typeof EXPORTS;

export const isExportKind = (name: unknown): name is ExportKind =>
  typeof name === 'string' && Object.hasOwn(EXPORTS, name);
