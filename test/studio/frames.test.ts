import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeFrames, FRAME_BYTES, FrameDecoder } from '../../workers/protocol/frames.js';
import { parseRequest } from '../../workers/protocol/requests.js';

function roundTrip(message) {
  const decoder = new FrameDecoder();
  return encodeFrames(message).map((frame) => decoder.push(structuredClone(frame)));
}

test('a message keeps its typed arrays, its text and its infinities', () => {
  const message = {
    name: '<b>模型</b>',
    far: [Infinity, -Infinity, NaN],
    bytes: Uint8Array.of(1, 2, 3),
    doubles: Float64Array.of(0, Math.PI, 1e-300).subarray(1),
    nested: [{ shorts: Int16Array.of(-1), none: new Int32Array(0) }],
  };
  expect(roundTrip(message)).toEqual([message]);
  expect(roundTrip({ bytes: Buffer.from([7, 8]) })).toEqual([{ bytes: Uint8Array.of(7, 8) }]);
});

test('a large message in shared memory leaves as small, unshared frames, at the size of its bytes', () => {
  const values = new Float32Array(new SharedArrayBuffer(2.5 * FRAME_BYTES));
  for (let i = 0; i < values.length; i++) values[i] = i;
  const frames = encodeFrames({ values });
  expect(frames.map(({ buffer }) => buffer instanceof ArrayBuffer && buffer.byteLength <= FRAME_BYTES + 1)).toEqual([
    true,
    true,
    true,
  ]);
  const received = roundTrip({ values }).at(-1).values;
  expect(received.length).toBe(values.length);
  expect(received.every((value, i) => value === i)).toBe(true);
});

test('a message that a reload cut off does not spoil the next', () => {
  const [start, rest] = encodeFrames({ bytes: new Uint8Array(FRAME_BYTES) });
  const decoder = new FrameDecoder();
  expect([rest, start, ...encodeFrames({ whole: true })].map((frame) => decoder.push(frame))).toEqual([
    undefined,
    undefined,
    { whole: true },
  ]);
});

test.each([
  ['an unknown name', { id: 1, name: 'constructor', input: {} }],
  ['no id', { name: 'hello', input: {} }],
  ['a path to open', { id: 1, name: 'open', input: { source: { kind: 'path', path: 'model.obj' } } }],
  ['an unknown sample', { id: 1, name: 'open', input: { source: { kind: 'sample', id: 'toString' } } }],
  ['a negative corner', { id: 1, name: 'drawSeam', input: { from: -1, to: 2 } }],
  ['a move that collapses', { id: 1, name: 'moveIslands', input: { triangles: [0], similarity: [0, 0, 0, 0] } }],
  ['a move by NaN', { id: 1, name: 'moveIslands', input: { triangles: [0], similarity: [1, 0, NaN, 0] } }],
  ['text for bytes', { id: 1, name: 'saveScreenshot', input: { png: 'text' } }],
])('a request with %s is refused', (_, message) => {
  expect(() => parseRequest(message)).toThrow();
});

test('a damaged frame is refused, or still gives a valid request', () => {
  const [frame] = encodeFrames({ id: 7, name: 'saveScreenshot', input: { png: Uint8Array.of(1, 2, 3) } });
  const damage = fc.property(fc.nat(frame.length - 1), fc.nat(255), (at, byte) => {
    let request;
    try {
      request = parseRequest(new FrameDecoder().push(frame.with(at, byte)));
    } catch {
      return true;
    }
    return request.name === 'saveScreenshot' && request.input.png instanceof Uint8Array;
  });
  fc.assert(damage, { seed: 1, numRuns: 2000 });
});
