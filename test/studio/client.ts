// Stands in for the window: it speaks the protocol to a session, and mirrors its topics.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { encodeFrames, FrameDecoder } from '../../workers/protocol/frames.js';
import { Session } from '../../workers/studio/session.js';
import { objText } from '../support/shapes.js';

export function writeObj(folder, name, shape) {
  writeFileSync(join(folder, name), objText(shape));
  return join(folder, name);
}

/** Its dialogs give the answers in turn, and then back out. */
export function fakeShell(...answers) {
  const answer = () => vi.fn(async () => answers.shift());
  return {
    answers,
    chooseFile: answer(),
    chooseFolder: answer(),
    chooseSavePath: answer(),
    showDocument: vi.fn(),
    showRecentFiles: vi.fn(),
    showActions: vi.fn(),
    showTheme: vi.fn(),
  };
}

export function startClient(
  folder,
  { dataFolder = mkdtempSync(join(folder, 'data-')), shell = undefined, pool = undefined } = {},
) {
  const decoder = new FrameDecoder();
  const replies = new Map();
  let lastId = 0;
  const client = {
    dataFolder,
    topics: {},
    notices: [],
    downloads: [],
    /** The layout of each map that was shown. */
    mapsShown: [],
    session: new Session({ dataFolder, shell, pool, send: (frame) => hear(decoder.push(frame)) }),
    ask: (name, input = {}) =>
      new Promise((resolve, reject) => {
        replies.set(++lastId, resolve);
        if (!encodeFrames({ id: lastId, name, input }).every((frame) => client.session.receive(frame)))
          reject(new Error('refused'));
      }),
    change: (changes) =>
      client.ask('change', { label: 'Change', settings: { ...client.topics.document.settings, ...changes } }),
    until: (holds) => vi.waitUntil(() => holds(client.topics), { timeout: 60_000, interval: 2 }),
    errors: () => client.notices.filter(({ tone }) => tone === 'error'),
  };

  function hear(message) {
    if (message?.type === 'topic') client.topics[message.topic] = message.value;
    if (message?.topic === 'map' && message.value) client.mapsShown.push(message.value.layout);
    if (message?.type === 'notice') client.notices.push(message.notice);
    if (message?.type === 'download') client.downloads.push(message);
    if (message?.type !== 'reply') return;
    replies.get(message.id)(message.value);
    replies.delete(message.id);
  }

  void client.ask('hello');
  onTestFinished(() => client.session.dispose({ discard: true }));
  return client;
}
