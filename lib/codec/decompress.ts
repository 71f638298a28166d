// The one-shot decoding calls.
import {
  type Bytes,
  describeValue,
  InputCursor,
  OutputCollector,
  readUint32LE,
  toBytes,
} from "../format/bytes.ts";
import { FlateError, StreamFault, truncation } from "../format/flate_error.ts";
import type { Header } from "../format/format.ts";
import { chooseFormat, createHeaderReader, startsFormat } from "../format/framing.ts";
import { Decoder, type MemberEnd } from "./decoder.ts";
import { explainFailure } from "./explain_failure.ts";
import {
  checkDecompressOptions,
  type DecompressOptions,
  type DecompressSettings,
  DEFAULT_MEMORY_LIMIT,
} from "./decompress_options.ts";

/** A match of 258 bytes takes at least two bits. */
const MAX_RATIO = 1032;

/**
 * Decompresses gzip or zlib data, or the `format` given. Every checksum is verified.
 *
 * @param data The compressed bytes.
 * @param options How to decompress.
 * @returns The decoded bytes, in a buffer of their own.
 * @throws {FlateError} If the data is bad, or its output passes the limit.
 * @throws {TypeError | RangeError} If an argument is wrong.
 *
 * @example
 * ```ts
 * import { compress, decompress } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const data = new Uint8Array([1, 2, 3]);
 * assertEquals(decompress(compress(data)), data);
 * ```
 */
export function decompress(data: Bytes, options?: DecompressOptions): Uint8Array<ArrayBuffer> {
  return decodeAll(toBytes(data), checkDecompressOptions(options, DEFAULT_MEMORY_LIMIT));
}

function decodeAll(bytes: Uint8Array, settings: DecompressSettings): Uint8Array<ArrayBuffer> {
  const decoder = new WholeInputDecoder(bytes, settings);
  const output = new OutputCollector(Math.min(sizeHint(bytes), settings.maxOutputLength));
  for (let event = decoder.nextEvent(); event; event = decoder.nextEvent()) {
    if (event instanceof Uint8Array) output.append(event);
  }
  return output.take();
}

/** The last ISIZE where it is possible, and else 0. It is right for one undamaged member. */
function sizeHint(bytes: Uint8Array): number {
  if (bytes.length < 4 || startsFormat("gzip", bytes) !== "yes") return 0;
  const size = readUint32LE(bytes, bytes.length - 4);
  return size <= bytes.length * MAX_RATIO ? size : 0;
}

/**
 * Decompresses UTF-8 text. Output that is not valid UTF-8 is `bad_data`, and a byte-order mark is
 * kept. Where a cut is tolerated, a character that it splits is left out.
 *
 * @param data The compressed bytes.
 * @param options How to decompress.
 * @returns The decoded text.
 * @throws {FlateError} If the data is bad, or its output passes the limit.
 * @throws {TypeError | RangeError} If an argument is wrong.
 *
 * @example
 * ```ts
 * import { compress, decompressText } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(decompressText(compress("naïve")), "naïve");
 * ```
 */
export function decompressText(data: Bytes, options?: DecompressOptions): string {
  const bytes = toBytes(data);
  // pako's ways to ask for text do no harm here.
  const asksForText = options instanceof Object && ("to" in options || "toText" in options);
  const ours = asksForText ? { ...options, to: undefined, toText: undefined } : options;
  const settings = checkDecompressOptions(ours, DEFAULT_MEMORY_LIMIT);
  const { onTolerated } = settings;
  let isCut = false;
  settings.onTolerated = (error) => {
    isCut = error.code === "truncated";
    onTolerated?.(error);
  };
  const output = decodeAll(bytes, settings);
  try {
    const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    return decoder.decode(output, { stream: isCut });
  } catch {
    const offset = data.byteLength;
    // Runtimes report a string that is too long in different ways, so the text is checked again.
    throw isUtf8(output)
      ? new FlateError("Cannot decompress text: it is longer than a string can be, use a stream", {
        code: "limit_exceeded",
        offset,
      })
      : new FlateError("Cannot decompress text: the output is not valid UTF-8, use decompress", {
        code: "bad_data",
        offset,
      });
  }
}

function isUtf8(bytes: Uint8Array): boolean {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  const step = 1 << 24;
  try {
    for (let at = 0; at < bytes.length; at += step) {
      decoder.decode(bytes.subarray(at, at + step), { stream: at + step < bytes.length });
    }
    return true;
  } catch {
    return false;
  }
}

/**
 * Decompresses into `target`, and leaves the rest of it untouched.
 *
 * @param data The compressed bytes.
 * @param target Where the output goes. Output that does not fit is `limit_exceeded`.
 * @param options How to decompress.
 * @returns The offset at which the last stream ends, and the length of the output.
 * @throws {FlateError} If the data is bad, or its output passes the limit.
 * @throws {TypeError | RangeError} If an argument is wrong.
 *
 * @example
 * ```ts
 * import { compress, decompressInto } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const target = new Uint8Array(1024);
 * assertEquals(decompressInto(compress("foo"), target), { read: 23, written: 3 });
 * ```
 */
export function decompressInto(
  data: Bytes,
  target: Uint8Array,
  options?: DecompressOptions,
): { read: number; written: number } {
  const bytes = toBytes(data);
  if (!ArrayBuffer.isView(target)) {
    throw new TypeError(`Cannot use target: got ${describeValue(target)}, expected a Uint8Array`);
  }
  const output = toBytes(target, "target");
  if (overlap(bytes, output)) {
    throw new TypeError("Cannot use target: it overlaps the data, which must not change");
  }
  const settings = checkDecompressOptions(options);
  settings.maxOutputLength = Math.min(settings.maxOutputLength, output.length);
  const decoder = new WholeInputDecoder(bytes, settings);
  let read = 0;
  let written = 0;
  for (let event = decoder.nextEvent(); event; event = decoder.nextEvent()) {
    if (event instanceof Uint8Array) {
      output.set(event, written);
      written += event.length;
    } else {
      read = event.end;
    }
  }
  return { read, written };
}

function overlap(a: Uint8Array, b: Uint8Array): boolean {
  const start = Math.max(a.byteOffset, b.byteOffset);
  return start < Math.min(a.byteOffset + a.length, b.byteOffset + b.length) &&
    a.buffer === b.buffer;
}

/** One gzip member, or one zlib or raw stream. */
export interface Member {
  /** Its header. */
  header: Header;
  /** Its decoded data, which is verified unless `tolerate` accepted a fault. */
  data: Uint8Array<ArrayBuffer>;
  /** The offset of its first byte in the input. */
  start: number;
  /** The offset just past its last byte. */
  end: number;
}

/**
 * Decodes one stream after another, each when it is asked for, in any format. What follows a
 * stream is looked at only when the iteration goes on. `maxOutputLength` limits all the streams
 * together, and without it each may have 2 GiB.
 *
 * @param data The compressed bytes, which must not change during the iteration.
 * @param options How to decompress.
 * @returns The members, in order.
 * @throws {FlateError} From the iteration, if the data is bad or its output passes the limit.
 * @throws {TypeError | RangeError} If an argument is wrong.
 *
 * @example A zlib stream inside other data
 * ```ts
 * import { compress, members } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const stream = compress("foo", { format: "zlib" });
 * const [first] = members(new Uint8Array([...stream, 1, 2, 3, 4]));
 * assertEquals(first.end, stream.length);
 * ```
 */
export function members(data: Bytes, options?: DecompressOptions): Iterable<Member> {
  const bytes = toBytes(data);
  const settings = checkDecompressOptions(options);
  settings.concatenated ??= true;
  const memberLimit = options?.maxOutputLength ?? DEFAULT_MEMORY_LIMIT;
  return decodeMembers(bytes, { ...settings, memberLimit });
}

function* decodeMembers(
  bytes: Uint8Array,
  settings: DecompressSettings & { memberLimit: number },
): Generator<Member> {
  const decoder = new WholeInputDecoder(bytes, settings);
  let output = new OutputCollector();
  for (let event = decoder.nextEvent(); event; event = decoder.nextEvent()) {
    if (!(event instanceof Uint8Array)) {
      yield { header: event.header, data: output.take(), start: event.start, end: event.end };
      output = new OutputCollector();
    } else if (output.length + event.length <= settings.memberLimit) {
      output.append(event);
    } else {
      throw new FlateError("Cannot decompress: a member passes 2 GiB, raise maxOutputLength", {
        code: "limit_exceeded",
        offset: decoder.inputOffset,
      });
    }
  }
}

/**
 * Reads the gzip or zlib header at the start of `data`, and nothing after it.
 *
 * @param data The start of the compressed bytes.
 * @returns The fields of the header.
 * @throws {FlateError} If the header is missing, bad or cut.
 * @throws {TypeError} If `data` is not bytes.
 *
 * @example
 * ```ts
 * import { compress, readHeader } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const header = readHeader(compress("foo", { header: { name: "café.txt" } }));
 * assertEquals([header.name, header.mtime, header.os], ["café.txt", 0, 255]);
 * ```
 */
export function readHeader(data: Bytes): Header {
  const bytes = toBytes(data);
  const input = new InputCursor();
  input.feed(bytes);
  input.ended = true;
  try {
    const reader = createHeaderReader(chooseFormat(input, ["gzip", "zlib"])!);
    reader.read(bytes, 0);
    if (!reader.header) throw truncation(bytes.length, "header");
    return reader.header;
  } catch (error) {
    if (!(error instanceof StreamFault)) throw error;
    const context = { bytes, isWhole: true, settings: checkDecompressOptions() };
    throw explainFailure(error.toFlateError("read the header"), context);
  }
}

/** The core over input that is all at hand, which is then the evidence for a failure's cause. */
export class WholeInputDecoder {
  readonly #bytes: Uint8Array;
  readonly #settings: DecompressSettings;
  readonly #decoder: Decoder;

  constructor(bytes: Uint8Array, settings: DecompressSettings) {
    this.#bytes = bytes;
    this.#settings = settings;
    this.#decoder = new Decoder(settings);
    this.#decoder.feed(bytes);
    this.#decoder.end();
  }

  get inputOffset(): number {
    return this.#decoder.inputOffset;
  }

  nextEvent(): Uint8Array | MemberEnd | undefined {
    try {
      return this.#decoder.nextEvent();
    } catch (error) {
      throw explainFailure(error, { bytes: this.#bytes, isWhole: true, settings: this.#settings });
    }
  }
}
