import { protocol, session } from 'electron';
import { CONTENT_SECURITY_POLICY } from '../workers/protocol/bridge.js';
import { readAsset } from '../workers/studio/assets.js';

const SCHEME = 'holoform';
export const APP_ORIGIN = `${SCHEME}://app`;

/** Must be called before the app is ready. */
export function declareAppScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
}

/** Serves the window's own files, and shuts the page off from everything else. */
export function serveAppScheme(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const asset = url.startsWith(`${APP_ORIGIN}/`) ? await readAsset(new URL(url).pathname) : undefined;
    if (!asset) return new Response('Not found', { status: 404 });
    const headers = { 'Content-Type': asset.type, 'Content-Security-Policy': CONTENT_SECURITY_POLICY };
    return new Response(new Uint8Array(asset.bytes), { headers });
  });

  const { defaultSession } = session;
  const granted = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  defaultSession.setPermissionRequestHandler((_contents, permission, answer) => answer(granted(permission)));
  defaultSession.setPermissionCheckHandler((_contents, permission) => granted(permission));
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: /^(https?|wss?|file):/.test(url) }));
  // The spell checker would download its dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
}
