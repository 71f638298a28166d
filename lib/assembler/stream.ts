import { concatBytes } from "../format/bytes.ts";
import { encodeLatin1 } from "../format/text.ts";

/** Assembled bytes, with the data that went into them. No decoder is ever asked. */
export interface Stream {
  bytes: Uint8Array<ArrayBuffer>;
  /** For an invalid stream, what a decoder that overlooks the fault would give. */
  data: Uint8Array<ArrayBuffer>;
  dictionary?: Uint8Array;
}

/** Bytes, with a string read as Latin-1. */
export type Content = string | Uint8Array | readonly number[];

export function bytesOf(...parts: Content[]): Uint8Array<ArrayBuffer> {
  return concatBytes(
    parts.map((part) => typeof part === "string" ? encodeLatin1(part) : new Uint8Array(part)),
  );
}

/** Streams back to back. Plain content between them adds to the bytes but not to the data. */
export function join(parts: readonly (Stream | Content)[]): Stream {
  const isStream = (part: Stream | Content) => typeof part === "object" && "data" in part;
  return {
    bytes: concatBytes(parts.map((part) => isStream(part) ? part.bytes : bytesOf(part))),
    data: concatBytes(parts.filter(isStream).map(({ data }) => data)),
  };
}

/** The first `length` bytes of `stream`, or all but the last `-length`. */
export function cut(stream: Stream, length: number): Stream {
  return { ...stream, bytes: stream.bytes.slice(0, length) };
}

/** Inverts the bits of `mask` in the byte at `offset`, which counts from the end if negative. */
export function flip(stream: Stream, offset: number, mask = 1): Stream {
  const bytes = stream.bytes.slice();
  bytes[offset < 0 ? bytes.length + offset : offset] ^= mask;
  return { ...stream, bytes };
}

/** The integers from `first` to `last`, both included. */
export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

export function times<T>(count: number, item: T): T[] {
  return new Array<T>(count).fill(item);
}
