import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { serve } from '../../cli/serve/serve.js';
import { TAKEN_OVER } from '../../workers/protocol/bridge.js';
import { encodeFrames, FRAME_BYTES, FrameDecoder } from '../../workers/protocol/frames.js';
import { writeObj } from '../studio/client.js';
import { scratchFolder } from '../support/scratch.js';
import { torus } from '../support/shapes.js';

const dataFolder = scratchFolder();
const server = await serve({ port: 0, dataFolder, file: writeObj(dataFolder, 'ring.obj', torus(12, 8)) });
afterAll(() => server.close());
const { hostname, port, pathname: base, origin } = new URL(server.url);

/** Every request goes to this test's own server, whatever its headers say. */
async function get(path, headers = {}, method = 'GET') {
  const [response] = await once(request({ hostname, port, path, headers, method, agent: false }).end(), 'response');
  return response.resume();
}

async function connect(path = `${base}socket`, headers = { origin }) {
  const socket = new WebSocket(`ws://${hostname}:${port}${path}`, { headers });
  const [decoder, heard] = [new FrameDecoder(), []];
  socket.on('message', (frame) => heard.push(decoder.push(frame)));
  await once(socket, 'open');
  return Object.assign(socket, { heard });
}

test('the page is served on loopback, behind a long token, under a strict policy', async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/$/);
  const { statusCode, headers } = await get(base);
  expect(statusCode).toBe(200);
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(headers['referrer-policy']).toBe('no-referrer');
  expect((await get(`${base}app.js`, { host: `localhost:${port}` })).statusCode).toBe(200);
  expect((await get(base.slice(0, -1))).headers.location).toBe(base);
});

const STRANGERS = [
  ['without the token', '/', {}],
  ['with a wrong token', `/${'x'.repeat(32)}/`, {}],
  ['with part of the token', `${base.slice(0, -2)}/`, {}],
  ['from another origin', base, { origin: 'http://elsewhere.invalid' }],
  ['from another port', base, { origin: `http://${hostname}:1` }],
  ['from an opaque origin', base, { origin: 'null' }],
  ['under another Host', base, { host: `elsewhere.invalid:${port}` }],
];

test.each(STRANGERS)('a request or a socket %s is refused', async (_, path, headers) => {
  expect((await get(`${path}app.js`, headers)).statusCode).toBe(403);
  await expect(connect(`${path}socket`, headers)).rejects.toThrow('403');
});

test.each([
  '../icon.png',
  '..%2ficon.png',
  '%2e%2e/icon.png',
  '..\\icon.png',
  '/index.html',
  '../index.js',
  'ring.obj',
  'no.js',
])('the path %s is not one of the assets', async (path) => expect((await get(base + path)).statusCode).toBe(404));

test('nothing can be posted', async () => {
  expect((await get(base, {}, 'POST')).statusCode).toBe(405);
});

test.each([
  ['text', '{"id":1,"name":"hello","input":{}}', 1008],
  ['a frame that lies about its size', Uint8Array.of(1, 255, 255, 255, 127, 0, 0, 0, 0), 1008],
  ['an unknown request', encodeFrames({ id: 1, name: 'readFile', input: {} })[0], 1008],
  [
    'a path to open',
    encodeFrames({ id: 1, name: 'open', input: { source: { kind: 'path', path: 'ring.obj' } } })[0],
    1008,
  ],
  ['an oversized frame', new Uint8Array(FRAME_BYTES + 2), 1009],
])('a socket that sends %s is closed', async (_, data, code) => {
  const socket = await connect();
  socket.send(data);
  expect((await once(socket, 'close'))[0]).toBe(code);
});

test('after all that, a page gets the file that was named, until a newer page takes over', async () => {
  const first = await connect();
  first.send(encodeFrames({ id: 1, name: 'hello', input: {} })[0]);
  const { value } = await vi.waitUntil(() => first.heard.find((message) => message?.topic === 'model'), {
    timeout: 60_000,
  });
  expect(value.body.positions).toBeInstanceOf(Float32Array);
  const [[code]] = await Promise.all([once(first, 'close'), connect()]);
  expect(code).toBe(TAKEN_OVER);
});

test('a port that is taken is explained', async () => {
  await expect(serve({ port: Number(port), dataFolder })).rejects.toThrow(/another program is using it/);
});
