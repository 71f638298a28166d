import {
  BGZF_HEADER_LENGTH,
  bgzfBlockSize,
  MAX_BGZF_BLOCK_SIZE,
  withBgzfSize,
} from "../format/bgzf.ts";
import { ByteBuffer, type Bytes, NO_BYTES, toBytes } from "../format/bytes.ts";
import type { GzipHeader, Header } from "../format/format.ts";
import { checkFramingOptions, type FramingOptions, Trailer } from "../format/framing.ts";
import { FIXED_HEADER_LENGTH, writeGzipHeader } from "../format/gzip.ts";
import { checkBoolean, checkInteger, checkObject, checkOptions } from "../format/validate.ts";
import { writeZlibHeader } from "../format/zlib.ts";
import { BlockJoiner } from "./block_joiner.ts";
import { DiagnosingDecoder } from "./diagnosing_decoder.ts";
import type { DecodedMember, DecoderListener } from "./reference/structure.ts";

/** What to change, and how to read the input. */
export interface NormalizeOptions extends FramingOptions {
  /**
   * The header to give every member instead of the neutral one. What `readHeader` returns is
   * reproduced byte for byte. Fields that are left out are neutral, but XFL then stays as it is.
   */
  header?: GzipHeader | Header;
  /** Whether to make one member of all, for decoders that stop after the first. */
  join?: boolean;
}

/**
 * Rewrites the framing of compressed data without recompressing it, so that copies which differ in
 * their headers become equal. Each gzip header becomes the neutral one: no name, comment or extra
 * field, MTIME 0, XFL 0 and OS 255. A zlib header becomes `78 9c`. Zero padding is dropped.
 * BGZF stays BGZF, unless it is joined or given a header that its readers cannot read.
 *
 * All data is verified, and bad data throws a `FlateError`.
 *
 * @example
 * ```ts
 * import { compress, normalize, readHeader } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const original = compress("foo", { header: { name: "foo.txt", os: 3 } });
 * const copy = compress("foo", { header: { os: 0 } });
 * assertEquals(normalize(copy), normalize(original));
 * assertEquals(normalize(copy, { header: readHeader(original) }), original);
 * ```
 */
export function normalize(data: Bytes, options?: NormalizeOptions): Uint8Array<ArrayBuffer> {
  const bytes = toBytes(data);
  const output = new ByteBuffer();
  const normalizer = new Normalizer((piece) => output.append(piece), options);
  normalizer.push(bytes);
  normalizer.finish();
  return output.bytes.slice();
}

const SHORTEST_MEMBER = 20;

/** Takes output. The bytes are good during the call only. */
type Write = (bytes: Uint8Array) => void;

/** The core of `normalize`, for input of any size. It decodes everything, to verify it. */
export class Normalizer {
  /** Set once a BGZF block has become a plain member. */
  dropsBgzf = false;
  readonly #output: Write;
  /** Under a BGZF header: the member so far, which has to be whole before its size is known. */
  #block: { xfl?: number; body: ByteBuffer } | undefined;
  #longestHeader = 0;
  readonly #header: (GzipHeader & Partial<Omit<Header, "extra">>) | undefined;
  readonly #decoder: DiagnosingDecoder;
  /** The gzip header that was written last. The next one usually is the same. */
  #plain: { xfl?: number; bytes: Uint8Array } | undefined;
  readonly #joiner: BlockJoiner | undefined;
  /** When joining: the sums of all output, and the end of the last member's final block. */
  #joinedTrailer: Trailer | undefined;
  #lastEndBit = 0;

  constructor(write: Write, options: NormalizeOptions = {}) {
    const framing = checkFramingOptions(options);
    const { header, join = false } = checkOptions(options, { names: ["header", "join"] });
    this.#output = write;
    this.#header = header === undefined ? undefined : checkObject("header", header);
    // A caller's mistake shows before any data is read.
    if (header) this.#longestHeader = writeGzipHeader(header).length;
    if (checkBoolean("join", join)) {
      this.#joiner = new BlockJoiner((bytes) => this.#write(bytes));
      framing.concatenated ??= true;
    }
    const listener = this.#joiner
      ? this.#joining(this.#joiner, framing.dictionary)
      : this.#copying();
    this.#decoder = new DiagnosingDecoder(framing, listener);
  }

  /** Whether more input could change the result. */
  get wantsInput(): boolean {
    return this.#decoder.wantsInput;
  }

  /** A chunk of this length gives only a few MiB of output, also if every member is tiny. */
  get safeChunkLength(): number {
    return Math.ceil(2 ** 22 / (this.#longestHeader + 1)) * SHORTEST_MEMBER;
  }

  push(chunk: Uint8Array): void {
    for (const piece of this.#decoder.push(chunk)) this.#joinedTrailer?.update(piece);
  }

  /** Throws a `FlateError` if the input was not valid. What was written is then of no use. */
  finish(): void {
    this.#decoder.finish();
    this.#decoder.throwIfFaulty("normalize");
    if (!this.#joiner || !this.#joinedTrailer) return;
    this.#joiner.endStream(this.#lastEndBit, { isLast: true });
    this.#write(this.#joinedTrailer.write());
    this.#endBlock(this.#joinedTrailer.size);
  }

  #write(bytes: Uint8Array): void {
    if (!this.#block) return this.#output(bytes);
    this.#block.body.append(bytes);
    this.#checkBlockSize(this.#longestHeader + this.#block.body.length);
  }

  #endBlock(dataSize: number): void {
    if (!this.#block) return;
    this.#checkBlockSize(dataSize);
    const { xfl, body } = this.#block;
    const extra = withBgzfSize(this.#longestHeader + body.length, this.#wantedExtra);
    this.#output(writeGzipHeader({ ...this.#header, xfl, extra }));
    this.#output(body.bytes);
    this.#block = undefined;
  }

  #checkBlockSize(size: number): void {
    if (size <= MAX_BGZF_BLOCK_SIZE) return;
    throw new RangeError(
      "Cannot use header: it is that of a BGZF block, but a member or its data has more than " +
        `${MAX_BGZF_BLOCK_SIZE} bytes. To get BGZF, compress the data again as that`,
    );
  }

  get #wantedExtra(): Uint8Array | undefined {
    const extra = this.#header?.extra;
    return extra && toBytes(extra);
  }

  #copying(): DecoderListener {
    return {
      memberStart: (member) => this.#write(this.#headerFor(member)),
      deflateData: (bytes) => this.#write(bytes),
      memberEnd: (member) => {
        this.#checkWindow(member);
        this.#write(member.trailerBytes);
        this.#endBlock(member.size);
      },
    };
  }

  #joining(joiner: BlockJoiner, dictionary?: Uint8Array): DecoderListener {
    return {
      memberStart: (member) => {
        if (member.number === 1) {
          this.#joinedTrailer = new Trailer(member.format);
          return this.#write(this.#headerFor(member));
        }
        if (
          member.format === "raw" ? dictionary?.length : member.header?.dictionaryId !== undefined
        ) {
          throw new RangeError(
            `Cannot join stream ${member.number}: only the first can have a dictionary`,
          );
        }
        joiner.endStream(this.#lastEndBit, { isLast: false });
      },
      blockStart: (block) => block.final && joiner.finalBlockStarts(block.startBit),
      deflateData: (bytes, offset) => joiner.add(bytes, offset),
      memberEnd: (member) => {
        this.#checkWindow(member);
        this.#lastEndBit = member.dataEndBit!;
      },
    };
  }

  #headerFor({ format, header: old }: DecodedMember): Uint8Array {
    const wanted = this.#header;
    const wantedFormat = wanted?.format ?? "gzip";
    if (wanted && wantedFormat !== format) {
      throw new TypeError(
        `Cannot use header: it is a ${wantedFormat} header, the data is ${format}`,
      );
    }
    if (format === "raw") return NO_BYTES;
    if (format === "zlib") {
      return writeZlibHeader({
        windowBits: checkInteger("header.windowBits", wanted?.windowBits ?? 15, [8, 15]),
        levelHint: checkInteger("header.levelHint", wanted?.levelHint ?? 2, [0, 3]),
        dictionaryId: old?.dictionaryId,
      });
    }
    // XFL speaks of the compressed data, which stays the same, so a given header may omit it.
    const xfl = wanted ? wanted.xfl ?? old?.xfl : 0;
    if (this.#plain?.xfl !== xfl || !this.#plain) {
      this.#plain = { xfl, bytes: writeGzipHeader({ ...wanted, xfl }) };
    }
    const { bytes } = this.#plain;
    const oldSize = bgzfBlockSize(old?.extra);
    if (bgzfBlockSize(this.#wantedExtra) !== undefined) {
      // bgzip reads no block that has a name, a comment or a header CRC.
      this.dropsBgzf ||= bytes.length > BGZF_HEADER_LENGTH;
      this.#block = { xfl, body: new ByteBuffer() };
      return NO_BYTES;
    }
    if (oldSize === undefined) return bytes;
    const size = oldSize - old!.length + BGZF_HEADER_LENGTH;
    if (!this.#joiner && bytes.length === FIXED_HEADER_LENGTH && size > 0) {
      return writeGzipHeader({ ...wanted, xfl, extra: withBgzfSize(size) });
    }
    this.dropsBgzf = true;
    return bytes;
  }

  #checkWindow({ format, maxDistance }: DecodedMember): void {
    const window = 2 ** (this.#header?.windowBits ?? 15);
    if (format !== "zlib" || maxDistance <= window) return;
    throw new RangeError(
      `Cannot use header: its window is ${window} bytes, the data has a distance of ${maxDistance}`,
    );
  }
}
