/** What the desktop shell's preload puts on `window.holoform`. Where it is absent, the page uses a WebSocket. */
export interface Bridge {
  /** Hands one frame (see frames.ts) to the session. */
  send(frame: Uint8Array): void;
  /** Called once, before the first `send`. */
  onMessage(listener: (frame: Uint8Array) => void): void;
  /** Opens a file that the user dropped on the window. The page never learns or names its path. */
  openDropped(file: File, asPartner?: boolean): void;
}

/** The page's policy under either host. `connect-src 'self'` admits the loopback WebSocket and nothing else. */
export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' blob:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** The code with which `serve` closes a page's WebSocket when another page takes the session over. */
export const TAKEN_OVER = 4000;
