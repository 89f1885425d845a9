// One wire format for Electron's IPC and for the WebSocket. A message is a run of bytes:
//
//   u32 total size | u32 size of the JSON | JSON | typed arrays, each on an 8-byte boundary
//
// cut into frames, each with one leading byte that says whether it starts a message. A frame is a plain copy, so no
// SharedArrayBuffer ever reaches a process boundary.

/** Far below Electron's 32 MiB, and small enough that receiving one does not stall the page. */
export const FRAME_BYTES = 1 << 20;
const MOST_BYTES = 2 ** 31 - 1;
const HEADER_BYTES = 8;
const STARTS = 1;

const ARRAY_CLASSES = [Uint8Array, Int16Array, Int32Array, Float32Array, Float64Array] as const;

const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;

export function encodeFrames(message: unknown): Uint8Array<ArrayBuffer>[] {
  const arrays: { bytes: Uint8Array; offset: number }[] = [];
  let arrayBytes = 0;
  const text = JSON.stringify(message, function (this: Record<string, unknown>, key: string, value: unknown) {
    // A Buffer's toJSON has run by now, so look at the holder.
    const original = this[key];
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
    if (!ArrayBuffer.isView(original)) return value;
    const offset = arrayBytes;
    arrays.push({ bytes: new Uint8Array(original.buffer, original.byteOffset, original.byteLength), offset });
    arrayBytes += aligned(original.byteLength);
    return { $array: ARRAY_CLASSES.findIndex((type) => original instanceof type), offset, bytes: original.byteLength };
  });
  const json = new TextEncoder().encode(text);
  const arraysStart = aligned(HEADER_BYTES + json.length);
  const total = arraysStart + arrayBytes;
  if (total > MOST_BYTES) throw new Error('a message is larger than 2 GiB');

  const frames = Array.from(
    { length: Math.ceil(total / FRAME_BYTES) },
    (_, n) => new Uint8Array(1 + Math.min(FRAME_BYTES, total - n * FRAME_BYTES)),
  );
  const put = (bytes: Uint8Array, at: number): void => {
    for (let done = 0; done < bytes.length;) {
      const within = (at + done) % FRAME_BYTES;
      const part = bytes.subarray(done, done + FRAME_BYTES - within);
      frames[Math.floor((at + done) / FRAME_BYTES)].set(part, 1 + within);
      done += part.length;
    }
  };
  frames[0][0] = STARTS;
  put(new Uint8Array(Uint32Array.of(total, json.length).buffer), 0);
  put(json, HEADER_BYTES);
  for (const { bytes, offset } of arrays) put(bytes, arraysStart + offset);
  return frames;
}

function parse<Message>({ buffer }: Uint8Array<ArrayBuffer>): Message {
  const jsonBytes = new DataView(buffer).getUint32(4, true);
  const arraysStart = aligned(HEADER_BYTES + jsonBytes);
  return JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, HEADER_BYTES, jsonBytes)), (_, value) => {
    if (value?.$number !== undefined) return Number(value.$number);
    if (value?.$array === undefined) return value;
    const type = ARRAY_CLASSES[value.$array];
    return new type(buffer, arraysStart + value.offset, value.bytes / type.BYTES_PER_ELEMENT);
  });
}

/** Puts messages together again. A message that was cut off, as by a reload, is dropped when the next one starts. */
export class FrameDecoder<Message = unknown> {
  private pending: Uint8Array<ArrayBuffer> | undefined;
  private filled = 0;

  /** Returns the message that this frame completes, if any. Throws on bytes that `encodeFrames` did not make. */
  push(frame: Uint8Array): Message | undefined {
    if (frame[0] === STARTS) {
      const total = new DataView(frame.buffer, frame.byteOffset, frame.byteLength).getUint32(1, true);
      if (total > MOST_BYTES || frame.length !== 1 + Math.min(total, FRAME_BYTES)) {
        throw new Error('a frame does not have the size that it declares');
      }
      this.pending = new Uint8Array(total);
      this.filled = 0;
    }
    const message = this.pending;
    if (!message) return undefined;
    this.pending = undefined;
    message.set(frame.subarray(1), this.filled);
    this.filled += frame.length - 1;
    if (this.filled === message.length) return parse(message);
    this.pending = message;
    return undefined;
  }
}
