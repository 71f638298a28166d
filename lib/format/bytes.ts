import { escapeControls } from "./text.ts";

/**
 * Binary input: a buffer, or any view of one at any offset. It is never changed, detached or kept.
 */
export type Bytes = ArrayBufferLike | ArrayBufferView;

export const NO_BYTES: Uint8Array<ArrayBuffer> = new Uint8Array(0);

/** Views `data` as a plain Uint8Array without copying. `name` is what an error calls it. */
export function toBytes(data: Bytes, name = "data"): Uint8Array {
  // An empty view may be of a detached buffer, and a Node Buffer's `slice` does not copy.
  if (data instanceof Uint8Array && data.constructor === Uint8Array && data.length > 0) return data;
  if (ArrayBuffer.isView(data)) {
    return new Uint8Array(attached(data.buffer, name), data.byteOffset, data.byteLength);
  }
  // The tag also recognises a buffer from another realm.
  if (/^\[object (Shared)?ArrayBuffer]$/.test(Object.prototype.toString.call(data))) {
    return new Uint8Array(attached(data, name), 0, data.byteLength);
  }
  throw new TypeError(
    `Cannot read ${name}: got ${describeValue(data)}, expected an ArrayBuffer or a view of one` +
      (typeof data === "string" ? adviceForString(data) : ""),
  );
}

/** How to get the bytes that `text` stands for, where its start shows that. */
function adviceForString(text: string): string {
  const start = text.slice(0, 1024);
  const convert = (source: string) => `Uint8Array.from(${source}, (c) => c.charCodeAt(0))`;
  if (start.includes("\ufffd")) {
    return ". The string was decoded as UTF-8, which lost bytes: read the source as bytes instead";
  }
  // These are gzip's first three bytes, and the usual zlib headers.
  if (/^(H4sI|e[AFJN][\w+/]{6})/.test(start)) return `. For base64, use ${convert("atob(text)")}`;
  const hasBytes = !/[\u0100-\uffff]/.test(start) && /[^\P{Cc}\t\n\r]/u.test(start);
  return hasBytes ? `. For a string of bytes, as atob returns, use ${convert("text")}` : "";
}

function attached(buffer: ArrayBufferLike, name: string): ArrayBufferLike {
  if ("detached" in buffer && buffer.detached) {
    throw new TypeError(`Cannot read ${name}: its buffer is detached`);
  }
  return buffer;
}

/** Like `toBytes`, and a string is encoded as UTF-8. */
export function textToBytes(data: Bytes | string, name = "data"): Uint8Array {
  return typeof data === "string" ? new TextEncoder().encode(data) : toBytes(data, name);
}

/** Names a caller's value in a message. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") {
    return escapeControls(JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value));
  }
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value) ? "an array" : `an object (${value.constructor?.name ?? "Object"})`;
}

/** Joins `pieces` into a new array. */
export function concatBytes(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  let length = 0;
  for (const piece of pieces) length += piece.length;
  const joined = new Uint8Array(length);
  let offset = 0;
  for (const piece of pieces) {
    joined.set(piece, offset);
    offset += piece.length;
  }
  return joined;
}

/** The first offset at which `a` and `b` differ or only one of them ends, or -1 if equal. */
export function firstDifference(a: Uint8Array, b: Uint8Array): number {
  const length = Math.min(a.length, b.length);
  const wordsOfA = new DataView(a.buffer, a.byteOffset, length);
  const wordsOfB = new DataView(b.buffer, b.byteOffset, length);
  let at = 0;
  while (at + 4 <= length && wordsOfA.getInt32(at, true) === wordsOfB.getInt32(at, true)) at += 4;
  while (at < length && a[at] === b[at]) at++;
  return at === length && a.length === b.length ? -1 : at;
}

// Fixed-width fields. gzip stores the low byte first, and zlib the high byte.

export function readUint16LE(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8);
}

export function readUint32LE(bytes: Uint8Array, at: number): number {
  return (readUint16LE(bytes, at) | (readUint16LE(bytes, at + 2) << 16)) >>> 0;
}

export function readUint32BE(bytes: Uint8Array, at: number): number {
  return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
}

export function uint16LE(value: number): number[] {
  return [value & 0xff, (value >>> 8) & 0xff];
}

/** The bytes of `value` modulo 2^32. */
export function uint32LE(value: number): number[] {
  return [value & 0xff, (value >>> 8) & 0xff, (value >>> 16) & 0xff, value >>> 24];
}

export function uint32BE(value: number): number[] {
  return uint32LE(value).reverse();
}

/** A contiguous run of bytes that grows at its end in linear time. */
export class ByteBuffer {
  #storage = NO_BYTES;
  #length = 0;
  readonly #maxCapacity: number;

  /** `maxCapacity` is the most that it will be asked to hold, so that it reserves no more. */
  constructor(maxCapacity = Infinity) {
    this.#maxCapacity = maxCapacity;
  }

  get length(): number {
    return this.#length;
  }

  /** A view of the content, valid until the next change. */
  get bytes(): Uint8Array<ArrayBuffer> {
    return this.#storage.subarray(0, this.#length);
  }

  /** The same, of at most the last `count` bytes. */
  last(count: number): Uint8Array<ArrayBuffer> {
    return this.#storage.subarray(Math.max(0, this.#length - count), this.#length);
  }

  append(bytes: Uint8Array): void {
    const length = this.#length + bytes.length;
    if (length > this.#storage.length) {
      const doubled = Math.min(2 * this.#storage.length, this.#maxCapacity);
      const storage = new Uint8Array(Math.max(length, doubled));
      storage.set(this.#storage);
      this.#storage = storage;
    }
    this.#storage.set(bytes, this.#length);
    this.#length = length;
  }

  /** Drops all but the last `count` bytes. */
  keepLast(count: number): void {
    if (count >= this.#length) return;
    this.#storage.copyWithin(0, this.#length - count, this.#length);
    this.#length = count;
  }
}

const MAX_BLOCK_SIZE = 8 * 1024 * 1024;

/** Copies lent pieces, and joins them into one array that owns exactly its buffer. */
export class OutputCollector {
  #filled: Uint8Array[] = [];
  #block = NO_BYTES;
  #used = 0;
  #length = 0;
  readonly #expected: number;

  /** When `expected` turns out to be the size, each byte is copied only once. */
  constructor(expected = 0) {
    this.#expected = expected;
  }

  get length(): number {
    return this.#length;
  }

  append(piece: Uint8Array): void {
    if (piece.length === 0) return;
    if (this.#length === 0 && piece.length >= this.#expected) {
      this.#block = piece.slice();
      this.#used = this.#length = piece.length;
      return;
    }
    const room = this.#block.length - this.#used;
    if (piece.length > room) {
      this.#block.set(piece.subarray(0, room), this.#used);
      if (this.#length > 0) this.#filled.push(this.#block);
      this.#length += room;
      piece = piece.subarray(room);
      this.#block = this.#allocate(piece.length);
      this.#used = 0;
    }
    this.#block.set(piece, this.#used);
    this.#used += piece.length;
    this.#length += piece.length;
  }

  /** The joined pieces. Nothing may be appended afterwards. */
  take(): Uint8Array<ArrayBuffer> {
    if (this.#length === 0) return new Uint8Array(0);
    if (this.#filled.length === 0 && this.#used === this.#block.length) return this.#block;
    return concatBytes([...this.#filled, this.#block.subarray(0, this.#used)]);
  }

  #allocate(needed: number): Uint8Array<ArrayBuffer> {
    if (this.#length === 0) {
      try {
        return new Uint8Array(this.#expected);
      } catch {
        // The expected size comes from the data, and may be absurd.
      }
    }
    return new Uint8Array(Math.max(needed, Math.min(this.#length, MAX_BLOCK_SIZE)));
  }
}

/** A place in input that arrives in chunks. */
export class InputCursor {
  bytes: Uint8Array = NO_BYTES;
  /** The index in `bytes` of the first unread byte. */
  at = 0;
  /** Whether `bytes` is the last of the input. */
  ended = false;
  /** The offset of `bytes` in the whole input. */
  #base: number;

  constructor(offset = 0) {
    this.#base = offset;
  }

  /** The offset of the first unread byte in the whole input. */
  get offset(): number {
    return this.#base + this.at;
  }

  get available(): number {
    return this.bytes.length - this.at;
  }

  feed(chunk: Uint8Array): void {
    this.#rebase(this.available > 0 ? concatBytes([this.bytes.subarray(this.at), chunk]) : chunk);
  }

  /** Lets go of the caller's chunk. Only a few bytes, too few to decide on, are ever left. */
  release(): void {
    this.#rebase(this.available > 0 ? this.bytes.slice(this.at) : NO_BYTES);
  }

  #rebase(bytes: Uint8Array): void {
    this.#base = this.offset;
    this.bytes = bytes;
    this.at = 0;
  }
}
