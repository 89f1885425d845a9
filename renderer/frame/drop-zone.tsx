import { useSignal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { openDropped } from '../host/picking-files.js';
import { host } from '../host/topics.js';
import { workspace } from '../state/view.js';
import { useImage } from './look-bar.js';

/** The whole window takes a model or a project, and a picture to use as the texture. */
export function DropZone({ children }: { children: ComponentChildren }): JSX.Element {
  const isOver = useSignal(false);
  const isMatching = workspace.value === 'match';

  function drop(event: DragEvent): void {
    event.preventDefault();
    isOver.value = false;
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    if (host.model.peek() && files.every(({ type }) => type.startsWith('image/'))) void useImage(files[0]);
    else void openDropped(files, isMatching);
  }

  return (
    <div
      class="app"
      onDragOver={(event) => {
        event.preventDefault();
        isOver.value = event.dataTransfer?.types.includes('Files') ?? false;
      }}
      onDragLeave={(event) => !event.relatedTarget && (isOver.value = false)}
      onDrop={drop}
    >
      {children}
      {isOver.value && (
        <div class="drop-veil">
          Drop a model to {isMatching ? 'match this one with' : 'open it'}, or a picture to use as its texture
        </div>
      )}
    </div>
  );
}
