import { signal } from '@preact/signals';
import { TAKEN_OVER, type Bridge } from '../../workers/protocol/bridge.js';
import { FRAME_BYTES } from '../../workers/protocol/frames.js';

declare global {
  interface Window {
    holoform?: Bridge;
  }
}

/** Present in the desktop app, absent in a browser. */
export const desktop = window.holoform;

/** Why the page can no longer reach its host, once that is so. */
export const lostLink = signal<string | undefined>(undefined);

/** Opens the way to the host, and returns the function that sends a frame along it. */
export function openLink(receive: (frame: Uint8Array) => void): (frame: Uint8Array<ArrayBuffer>) => void {
  if (desktop) {
    desktop.onMessage(receive);
    return (frame) => desktop.send(frame);
  }
  const socket = new WebSocket(new URL('socket', location.href.replace(/^http/, 'ws')));
  let ready = new Promise((resolve) => socket.addEventListener('open', resolve));
  socket.binaryType = 'arraybuffer';
  socket.addEventListener('message', ({ data }) => receive(new Uint8Array(data)));
  socket.addEventListener('close', ({ code }) => {
    lostLink.value =
      code === TAKEN_OVER
        ? 'Holoform is now open in another tab. Reload this one to bring your work back here.'
        : 'Holoform has stopped. Start it again, and it will offer any work that you had not saved.';
  });
  return (frame) => {
    ready = ready.then(() => {
      socket.send(frame);
      // Sending copies the frame, so the page gets a turn between those of a large upload. A hidden tab's timers crawl.
      return frame.length > FRAME_BYTES && !document.hidden ? new Promise((resolve) => setTimeout(resolve)) : undefined;
    });
  };
}
