export const LINE_FEED = 10;
export const RETURN = 13;
export const SPACE = 32;
export const HASH = 35;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const DOT = 46;
export const SLASH = 47;
export const ZERO = 48;
export const BACKSLASH = 92;

export function startsWith(bytes: Uint8Array, prefix: string, at = 0): boolean {
  for (let i = 0; i < prefix.length; i++) if (bytes[at + i] !== prefix.charCodeAt(i)) return false;
  return true;
}

function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (startsWith(bytes, '\xff\xfe')) return 'utf-16le';
  if (startsWith(bytes, '\xfe\xff')) return 'utf-16be';
  // Without a mark, ASCII text in UTF-16 has a zero in every other byte.
  const head = bytes.subarray(0, 8);
  const zerosAt = (parity: number): boolean => head.length === 8 && head.every((b, i) => !b === (i % 2 === parity));
  return zerosAt(1) ? 'utf-16le' : zerosAt(0) ? 'utf-16be' : undefined;
}

/** The text in an encoding that extends ASCII, without a byte-order mark. Other code pages pass through as they are. */
export function plainText(bytes: Uint8Array): Uint8Array {
  const order = utf16Order(bytes);
  if (!order) return startsWith(bytes, '\xef\xbb\xbf') ? bytes.subarray(3) : bytes;
  const decoder = new TextDecoder(order);
  const chunks: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += 1 << 20) {
    chunks.push(encodeText(decoder.decode(bytes.slice(at, at + (1 << 20)), { stream: true })));
  }
  return joinChunks(chunks);
}

/** UTF-8 where the bytes are valid as such, and otherwise the Western Windows code page. */
export function decodeName(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const text = buffer.toString('utf8');
  return text.includes('\ufffd') ? new TextDecoder('windows-1252').decode(Uint8Array.from(bytes)) : text;
}

export function encodeText(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

export function joinChunks(chunks: Iterable<Uint8Array>): Uint8Array {
  const list = [...chunks];
  const joined = new Uint8Array(list.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of list) {
    joined.set(chunk, at);
    at += chunk.length;
  }
  return joined;
}

/** A file's text as it may stand in a message: short, and with a question mark for each invisible character. */
export function quoted(text: string): string {
  const printable = text.slice(0, 60).replace(/(?! )[\p{C}\p{Z}]/gu, '?');
  return `"${printable}${text.length > 60 ? '...' : ''}"`;
}
