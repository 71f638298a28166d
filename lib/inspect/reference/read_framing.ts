// What surrounds the DEFLATE data. The fields themselves are read by the code in lib/format.
import { ByteBuffer } from "../../format/bytes.ts";
import { updateAdler32 } from "../../format/checksums.ts";
import type { StreamFault } from "../../format/flate_error.ts";
import type { Format, Header } from "../../format/format.ts";
import {
  createHeaderReader,
  startsFormat,
  type Trailer,
  TRAILER_LENGTH,
  type TrailingRule,
} from "../../format/framing.ts";
import { plural, toHex } from "../../format/text.ts";
import { checkDictionary } from "../../format/zlib.ts";
import type { DecoderState, Steps } from "./decoder_state.ts";
import { classifying, FaultFound, type FaultKind } from "./fault.ts";
import type { DecodedMember } from "./structure.ts";

/** Waits until `count` bytes have arrived or the input has ended, and returns what there is. */
function* lookAhead(state: DecoderState, count: number): Steps<Uint8Array> {
  while (state.bits.available < 8 * count && !state.inputEnded) yield "header";
  return state.bits.unread();
}

/** The first of `formats` whose header fits. Raw has none, so it is always the last resort. */
export function* chooseFormat(state: DecoderState, formats: readonly Format[]): Steps<Format> {
  if (formats.length === 1) return formats[0];
  const start = yield* lookAhead(state, 2);
  const format = formats.find((name) => name !== "raw" && startsFormat(name, start) !== "no");
  if (format) return format;
  if (formats.includes("raw")) return "raw";
  const message = `the data starts with ${toHex(start.subarray(0, 2), " ")}, ` +
    `expected a ${formats.join(" or ")} header`;
  throw new FaultFound("unknown_format", { position: 0, message });
}

export function* readHeader({ bits }: DecoderState, member: DecodedMember): Steps<Header> {
  const reader = createHeaderReader(member.format, member.start);
  const kindOf = ({ code }: StreamFault): FaultKind => {
    if (code === "bad_header") return member.format === "gzip" ? "gzip_header" : "zlib_header";
    if (code === "limit_exceeded") return "header_text_limit";
    return code === "bad_checksum" ? "header_crc" : "unknown_format";
  };
  const seen = new ByteBuffer();
  while (!reader.header) {
    while (bits.available === 0) yield "header";
    const input = bits.unread();
    let count = input.length;
    try {
      count = classifying(() => reader.read(input, 0), kindOf);
    } finally {
      seen.append(input.subarray(0, count));
      member.headerBytes = seen.bytes;
    }
    bits.skip(8 * count);
  }
  return reader.header;
}

/** The dictionary that applies: raw data cannot say, zlib names one, and gzip has none. */
export function dictionaryFor(member: DecodedMember, given?: Uint8Array): Uint8Array | undefined {
  const { header, start } = member;
  if (member.format === "raw") return given;
  if (header?.dictionaryId === undefined) return undefined;
  const id = given && updateAdler32(given);
  classifying(() => checkDictionary(header, { id, start }), () => "dictionary");
  return given;
}

export function* readTrailer(
  { bits }: DecoderState,
  { member, trailer }: { member: DecodedMember; trailer: Trailer },
): Steps {
  const length = TRAILER_LENGTH[member.format];
  while ((member.trailerBytes = bits.unread().slice(0, length)).length < length) yield "trailer";
  const { offset } = bits;
  const kindOf = (fault: StreamFault): FaultKind =>
    member.format === "zlib" ? "adler32" : fault.offset === offset ? "crc32" : "isize";
  classifying(() => trailer.check(member.trailerBytes, offset), kindOf);
  bits.skip(8 * length);
}

/** Whether another stream follows one that has ended. */
export function* startsAnother(
  state: DecoderState,
  { format, trailing }: { format: Format; trailing: TrailingRule },
): Steps<boolean> {
  // Raw data has no header, but four zeros cannot begin it: NLEN would not match a LEN of 0.
  const length = format === "raw" ? 4 : 2;
  let next = yield* lookAhead(state, 1);
  if (next.length === 0) return false;
  if (format === "raw" && next[0] !== 0) return true;
  next = (yield* lookAhead(state, length)).subarray(0, length);
  if (format === "raw") return next.some((byte) => byte !== 0);
  // A last byte that could open a header is a cut stream, unless anything may follow.
  const verdict = startsFormat(format, next);
  return verdict === "yes" || (verdict === "maybe" && trailing !== "ignore");
}

/** Reads to the end of the input, where nothing may be left but, if allowed, zeros. */
export function* readPadding(state: DecoderState, { zeros }: { zeros: boolean }): Steps {
  const { bits } = state;
  const end = bits.offset;
  for (let rest; (rest = yield* lookAhead(state, 1)).length > 0;) {
    const at = zeros ? rest.findIndex((byte) => byte !== 0) : 0;
    if (at >= 0) {
      const offset = bits.offset + at;
      const padding = offset > end ? `, after ${plural(offset - end, "zero byte")}` : "";
      const message = `other data follows it at byte ${offset}${padding}`;
      throw new FaultFound("trailing_data", { position: 8 * offset, message });
    }
    bits.skip(8 * rest.length);
  }
}
