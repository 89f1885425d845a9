import { effect, signal } from '@preact/signals';
import { extensionOf, MODEL_EXTENSIONS, OPENABLE_EXTENSIONS } from '../../workers/protocol/files.js';
import type { Upload } from '../../workers/protocol/requests.js';
import { notify } from '../state/notices.js';
import { ask, awaitsReply } from './connection.js';
import { desktop } from './link.js';
import { host } from './topics.js';

const MOST_UPLOAD_BYTES = 2e9;
/** Files that a model refers to. A browser sees them only if the user picks them along with it. */
const COMPANIONS = ['mtl', 'bin', 'png', 'jpg', 'jpeg', 'webp'];

/** From when the user picks files in a browser until the host begins to work on them. */
export const isUploading = signal(false);
effect(() => void ((host.activities.value || !awaitsReply.value) && (isUploading.value = false)));

export function pickFiles(
  options: Partial<Pick<HTMLInputElement, 'accept' | 'multiple' | 'webkitdirectory'>>,
): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', ...options });
  return new Promise((resolve) => {
    input.addEventListener('change', () => resolve([...(input.files ?? [])]));
    input.addEventListener('cancel', () => resolve([]));
    input.click();
  });
}

async function uploadOf(files: File[]): Promise<Upload | undefined> {
  if (files.length === 0) return undefined;
  const title = 'Could not read that';
  if (files.reduce((sum, file) => sum + file.size, 0) > MOST_UPLOAD_BYTES) {
    return void notify({ tone: 'error', title, message: 'A browser can hand over 2 GB at once. Pick less.' });
  }
  isUploading.value = true;
  try {
    const read = async (file: File): Promise<Upload['files'][number]> => ({
      name: file.webkitRelativePath || file.name,
      bytes: new Uint8Array(await file.arrayBuffer()),
    });
    return { kind: 'upload', files: await Promise.all(files.map(read)) };
  } catch {
    isUploading.value = false;
    return void notify({ tone: 'error', title, message: 'It is a folder, or it was moved. Pick a model’s file.' });
  }
}

/** Through the native dialog, or the browser's. */
export async function chooseModel(request: 'open' | 'openPartner'): Promise<void> {
  const accept = [...OPENABLE_EXTENSIONS, ...COMPANIONS].map((extension) => `.${extension}`).join();
  const source = desktop ? { kind: 'dialog' as const } : await uploadOf(await pickFiles({ accept, multiple: true }));
  if (source) await ask(request, { source });
}

export async function chooseLibrary(): Promise<void> {
  if (desktop) return ask('openLibrary', { source: { kind: 'dialog' } });
  const files = await pickFiles({ webkitdirectory: true });
  const wanted = files.filter(({ name }) => [...MODEL_EXTENSIONS, 'bin'].includes(extensionOf(name)));
  if (wanted.length === 0 && files.length > 0) {
    return notify({
      tone: 'error',
      title: 'That folder holds no models',
      message: 'Pick one with OBJ, PLY, STL, OFF or glTF files.',
    });
  }
  const source = await uploadOf(wanted);
  if (source) await ask('openLibrary', { source });
}

export async function openDropped(files: File[], asPartner: boolean): Promise<void> {
  if (desktop)
    return desktop.openDropped(
      files.find(({ name }) => OPENABLE_EXTENSIONS.includes(extensionOf(name))) ?? files[0],
      asPartner,
    );
  const source = await uploadOf(files);
  if (source) await ask(asPartner ? 'openPartner' : 'open', { source });
}
