import { signal } from '@preact/signals';
import type { ActionId } from '../../workers/protocol/actions.js';
import type { HostMessage } from '../../workers/protocol/events.js';
import { encodeFrames, FrameDecoder } from '../../workers/protocol/frames.js';
import type { Reply, RequestInput, RequestName } from '../../workers/protocol/requests.js';
import { notify } from '../state/notices.js';
import { download } from './download.js';
import { openLink } from './link.js';
import { mirrorTopic } from './topics.js';

const decoder = new FrameDecoder<HostMessage>();
const waiting = new Map<number, (value: never) => void>();
/** The host may still owe a reply to this page's last life, so numbers must not start again after a reload. */
let lastId = Date.now();
let send: ReturnType<typeof openLink> | undefined;

/** Whether the host still owes a reply. */
export const awaitsReply = signal(false);

/** Never rejects. It resolves to undefined where the request was overtaken, or failed, which the host then explains. */
export function ask<Name extends RequestName>(name: Name, input: RequestInput<Name>): Promise<Reply<Name>> {
  return new Promise((resolve) => {
    const id = ++lastId;
    for (const frame of encodeFrames({ id, name, input })) send?.(frame);
    waiting.set(id, resolve);
    awaitsReply.value = true;
  });
}

export function connect(runAction: (action: ActionId) => void): void {
  send = openLink((frame) => {
    const message = decoder.push(frame);
    switch (message?.type) {
      case 'topic':
        return mirrorTopic(message);
      case 'notice':
        return notify(message.notice);
      case 'action':
        return runAction(message.action);
      case 'download':
        return download(message.name, message.bytes);
      case 'reply':
        waiting.get(message.id)?.(message.value as never);
        waiting.delete(message.id);
        awaitsReply.value = waiting.size > 0;
    }
  });
  void ask('hello', {});
}

/** For work that follows the pointer: runs one call at a time, and of those that wait, only the newest. */
export function oneAtATime<Input>(work: (input: Input) => Promise<unknown>): (input: Input) => void {
  let next: { input: Input } | undefined;
  let running = false;
  return async (input) => {
    next = { input };
    if (running) return;
    running = true;
    while (next) {
      const now = next;
      next = undefined;
      await work(now.input);
    }
    running = false;
  };
}
