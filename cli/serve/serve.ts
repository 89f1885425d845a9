import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { WebSocketServer, type WebSocket } from 'ws';
import { HoloformError } from '../../workers/core/errors.js';
import { systemCode } from '../../workers/io/file-errors.js';
import { CONTENT_SECURITY_POLICY, TAKEN_OVER } from '../../workers/protocol/bridge.js';
import { FRAME_BYTES } from '../../workers/protocol/frames.js';
import { readAsset } from '../../workers/studio/assets.js';
import { defaultDataFolder } from '../../workers/studio/data-folder.js';
import { Session, type SessionOptions } from '../../workers/studio/session.js';
import { admit } from './guard.js';

const LOOPBACK = '127.0.0.1';
const POLICY_VIOLATION = 1008;

const HEADERS = {
  'content-security-policy': CONTENT_SECURITY_POLICY,
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

export interface ServeOptions extends Partial<Pick<SessionOptions, 'dataFolder' | 'pool'>> {
  file?: string;
  /** 0 picks a free one. */
  port: number;
}

export interface Serving {
  /** With the token, so whoever has it has the session. */
  url: string;
  close(): Promise<void>;
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const cause =
      systemCode(error) === 'EADDRINUSE' ? 'another program is using it' : `the system reported ${systemCode(error)}`;
    throw new HoloformError(
      'io',
      `Cannot listen on port ${port}: ${cause}. Choose another, or --port 0 for a free one.`,
    );
  }
  const address = server.address();
  return typeof address === 'object' && address ? address.port : port;
}

async function respond(request: IncomingMessage, response: ServerResponse, path: string | undefined): Promise<void> {
  const refuse = (status: number, reason: string): void =>
    void response.writeHead(status, { ...HEADERS, 'content-type': 'text/plain' }).end(`${reason}\n`);
  if (path === undefined) return refuse(403, 'Forbidden. Open the whole address that holoform printed.');
  if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(405, 'Only GET is served.');
  if (path === '')
    return void response.writeHead(302, { ...HEADERS, location: `${request.url?.split('?')[0]}/` }).end();
  const asset = await readAsset(path);
  if (!asset) return refuse(404, 'Not found.');
  response
    .writeHead(200, { ...HEADERS, 'content-type': asset.type, 'content-length': asset.bytes.length })
    .end(asset.bytes);
}

/** The app for a browser on this machine. There is one session, and the page that connected last has it. */
export async function serve({
  file,
  port: wanted,
  dataFolder = defaultDataFolder(),
  pool,
}: ServeOptions): Promise<Serving> {
  const token = randomBytes(24).toString('base64url');
  const server = createServer((request, response) => void respond(request, response, admit(request, token, port)));
  const port = await listen(server, wanted);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: FRAME_BYTES + 1 });
  let page: WebSocket | undefined;
  const session = new Session({ dataFolder, pool, send: (frame) => page?.send(frame) });

  function welcome(socket: WebSocket): void {
    page?.close(TAKEN_OVER);
    page = socket;
    socket.on('error', () => socket.terminate());
    socket.on('message', (data, isBinary) => {
      if (page !== socket || (isBinary && session.receive(data))) return;
      page = undefined;
      socket.close(POLICY_VIOLATION, 'That is not a valid request.');
    });
  }

  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    if (admit(request, token, port) === '/socket') sockets.handleUpgrade(request, stream, head, welcome);
    else stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
  });
  if (file !== undefined) void session.open(file);

  return {
    url: `http://${LOOPBACK}:${port}/${token}/`,
    async close() {
      page = undefined;
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
      await session.dispose();
    },
  };
}
