type TypedArrayClass = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => ArrayBufferView;

const ARRAY_CLASSES = [
  Float64Array,
  Int32Array,
  Uint8Array,
  Float32Array,
  Uint32Array,
  Int8Array,
  Int16Array,
  Uint16Array,
] as const;

const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;

/** Small arrays share a buffer of up to this size: 10,000 pieces must not cost 60,000 memory mappings. */
const ARENA_BYTES = 1 << 20;

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/**
 * Copies plain data with every typed array moved to shared memory, so that threads pass it on without copying.
 * Arrays that are shared already stay where they are, and what was one object stays one object.
 */
export function share<Data>(data: Data): Data {
  const copies = new Map<unknown, unknown>();
  let arena = new SharedArrayBuffer(0);
  let used = 0;

  function shareArray(view: ArrayBufferView): ArrayBufferView {
    const arrayClass = ARRAY_CLASSES.find((candidate) => view instanceof candidate);
    if (!arrayClass || view.buffer instanceof SharedArrayBuffer) return view;
    const bytes = view.byteLength;
    let buffer: SharedArrayBuffer;
    let offset = 0;
    if (bytes >= ARENA_BYTES) buffer = new SharedArrayBuffer(bytes);
    else {
      if (used + bytes > arena.byteLength) {
        arena = new SharedArrayBuffer(Math.min(ARENA_BYTES, aligned(4 * Math.max(bytes, arena.byteLength))));
        used = 0;
      }
      [buffer, offset] = [arena, used];
      used += aligned(bytes);
    }
    new Uint8Array(buffer, offset, bytes).set(new Uint8Array(view.buffer, view.byteOffset, bytes));
    const create: TypedArrayClass = arrayClass;
    return new create(buffer, offset, bytes / arrayClass.BYTES_PER_ELEMENT);
  }

  function copyOf(value: object): unknown {
    if (ArrayBuffer.isView(value)) return shareArray(value);
    if (Array.isArray(value)) return value.map(visit);
    if (!isRecord(value)) return value;
    const record: Record<string, unknown> = {};
    for (const key in value) record[key] = visit(value[key]);
    return record;
  }

  function visit(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (!copies.has(value)) copies.set(value, copyOf(value));
    return copies.get(value);
  }

  return visit(data) as Data;
}
