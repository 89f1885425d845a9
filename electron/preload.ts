// Runs sandboxed: it may require nothing but `electron`, and has no Buffer.
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from '../workers/protocol/bridge.js';
import { DROP_CHANNEL, FRAME_CHANNEL } from './channels.js';

const bridge: Bridge = {
  send: (frame) => ipcRenderer.send(FRAME_CHANNEL, frame),
  // The event stays here: it would hand `ipcRenderer` to the page.
  onMessage: (listener) => void ipcRenderer.on(FRAME_CHANNEL, (_event, frame: Uint8Array) => listener(frame)),
  openDropped: (file, asPartner) => {
    // Empty for a File that a script made, so the page cannot name a path of its own.
    const path = webUtils.getPathForFile(file);
    if (path) ipcRenderer.send(DROP_CHANNEL, path, asPartner === true);
  },
};

contextBridge.exposeInMainWorld('holoform', bridge);
