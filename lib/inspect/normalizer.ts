import { NO_BYTES } from "../format/bytes.ts";
import type { GzipHeader, Header } from "../format/format.ts";
import { checkFramingOptions, Trailer } from "../format/framing.ts";
import { writeGzipHeader } from "../format/gzip.ts";
import { checkBoolean, checkInteger, checkObject } from "../format/validate.ts";
import { writeZlibHeader } from "../format/zlib.ts";
import { BlockJoiner } from "./block_joiner.ts";
import { DiagnosingDecoder } from "./diagnosing_decoder.ts";
import type { NormalizeOptions } from "./normalize.ts";
import type { DecodedMember, DecoderListener } from "./reference/structure.ts";

/** Takes output. The bytes are good during the call only. */
type Write = (bytes: Uint8Array) => void;

/** The core of `normalize`, for input of any size. It decodes everything, to verify it. */
export class Normalizer {
  readonly #write: Write;
  readonly #header: (GzipHeader & Partial<Omit<Header, "extra">>) | undefined;
  readonly #decoder: DiagnosingDecoder;
  /** The gzip header to write, by the XFL of the header that it replaces. */
  readonly #gzipHeaders = new Map<number | undefined, Uint8Array>();
  readonly #joiner: BlockJoiner | undefined;
  /** When joining: the sums of all output, and the end of the last member's final block. */
  #joinedTrailer: Trailer | undefined;
  #lastEndBit = 0;

  constructor(write: Write, options: NormalizeOptions = {}) {
    const framing = checkFramingOptions(options);
    const { header, join = false } = options;
    this.#write = write;
    this.#header = header === undefined ? undefined : checkObject("header", header);
    // A caller's mistake shows before any data is read.
    if (header) writeGzipHeader(header);
    if (checkBoolean("join", join)) {
      this.#joiner = new BlockJoiner(write);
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
  }

  #copying(): DecoderListener {
    return {
      memberStart: (member) => this.#write(this.#headerFor(member)),
      deflateData: (bytes) => this.#write(bytes),
      memberEnd: (member) => {
        this.#checkWindow(member);
        this.#write(member.trailerBytes);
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
    if (!this.#gzipHeaders.has(xfl)) {
      this.#gzipHeaders.set(xfl, writeGzipHeader({ ...wanted, xfl }));
    }
    return this.#gzipHeaders.get(xfl)!;
  }

  #checkWindow({ format, maxDistance }: DecodedMember): void {
    const window = 2 ** (this.#header?.windowBits ?? 15);
    if (format !== "zlib" || maxDistance <= window) return;
    throw new RangeError(
      `Cannot use header: its window is ${window} bytes, the data has a distance of ${maxDistance}`,
    );
  }
}
