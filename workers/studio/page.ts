import type { HostMessage, Notice, Topic, Topics } from '../protocol/events.js';
import { encodeFrames } from '../protocol/frames.js';

const MOST_HELD = 8;

/** The window, as the session sees it. The page may load late or reload at any time, so what it must show is kept here. */
export class Page {
  private readonly sendFrame: (frame: Uint8Array) => void;
  private readonly topics = new Map<Topic, Topics[Topic]>();
  /** Notices from before the first page loaded. Undefined since then. */
  private held: Notice[] | undefined = [];

  constructor(sendFrame: (frame: Uint8Array) => void) {
    this.sendFrame = sendFrame;
  }

  send(message: HostMessage): void {
    for (const frame of encodeFrames(message)) this.sendFrame(frame);
  }

  publish<Name extends Topic>(topic: Name, value: Topics[Name] | undefined): void {
    if (this.topics.get(topic) === value) return;
    if (value === undefined) this.topics.delete(topic);
    else this.topics.set(topic, value);
    if (!this.held) this.send({ type: 'topic', topic, value });
  }

  clear(...topics: Topic[]): void {
    for (const topic of topics) this.publish(topic, undefined);
  }

  notify(notice: Notice): void {
    if (this.held) this.held = [...this.held, notice].slice(-MOST_HELD);
    else this.send({ type: 'notice', notice });
  }

  /** Topics go in the order in which they arose, so a model comes before its map. */
  greet(): void {
    const held = this.held ?? [];
    this.held = undefined;
    for (const [topic, value] of this.topics) this.send({ type: 'topic', topic, value });
    for (const notice of held) this.notify(notice);
  }
}
