import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/**
 * The path after the token, for a request that may be answered. Any web page can make a browser call a loopback
 * port, so a request must hold the token, name this very host (which foils DNS rebinding), and come from no other origin.
 */
export function admit({ url = '', headers }: IncomingMessage, token: string, port: number): string | undefined {
  const hosts = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${port}`).host);
  if (!hosts.includes(headers.host ?? '')) return undefined;
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`) return undefined;
  const [, given = '', path = ''] = /^\/([^/?]*)([^?]*)/.exec(url) ?? [];
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b) ? path : undefined;
}
