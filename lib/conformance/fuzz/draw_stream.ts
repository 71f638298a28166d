// A whole input for a decoder: its members, headers and trailers, and at most one fault.
import {
  bytesOf,
  cut,
  flip,
  gzip,
  type GzipFields,
  gzipHeader,
  join,
  range,
  type Stream,
  subfield,
  zlib,
} from "../../assembler/mod.ts";
import { updateAdler32 } from "../../format/checksums.ts";
import type { Format } from "../../format/format.ts";
import { decodeLatin1 } from "../../format/text.ts";
import type { FaultKind } from "../../inspect/reference/fault.ts";
import { referenceDecode } from "../../inspect/reference/reference_decoder.ts";
import type { HeaderFields } from "../coder.ts";
import { Random } from "../random.ts";
import type { Choices } from "./choices.ts";
import { BLOCK_FAULTS, drawBody } from "./draw_blocks.ts";

/** Longer names and comments are only a `should`. */
export const LONGEST_PLAIN_TEXT = 255;
/** Fewer bytes after a member may be taken for junk. */
const SHORTEST_MEMBER = 20;
const MOST_MEMBER_BYTES = 1_500_000;

const FRAME_FAULTS: Record<Format, FaultKind[]> = {
  gzip: ["truncated", "crc32", "isize", "header_crc", "gzip_header", "unknown_format"],
  zlib: ["truncated", "adler32", "zlib_header", "dictionary"],
  raw: ["truncated"],
};

export interface DrawnStream extends Stream {
  fault?: FaultKind;
  members: number;
  /** The fields of the first gzip member. */
  header: HeaderFields;
  hasLongText: boolean;
}

export function drawStream(choices: Choices, format: Format): DrawnStream {
  const place = choices.weighted({ none: 5, frame: 2, block: 2 });
  const blockFault = place === "block" ? choices.pick(BLOCK_FAULTS) : undefined;
  const fault = place === "frame" ? choices.pick(FRAME_FAULTS[format]) : blockFault;
  const dictionary = format !== "gzip" && (choices.oneIn(6) || fault === "dictionary")
    ? drawNoise(choices, { least: 1, most: 70_000 })
    : undefined;
  if (format !== "gzip") {
    const body = drawBody(choices, { dictionary, fault: blockFault });
    const whole = format === "raw" ? body : drawZlib(choices, body, fault);
    const stream = fault === "truncated" ? drawCut(choices, whole, 0) : whole;
    return { ...stream, fault, members: 1, header: {}, hasLongText: false };
  }

  const headers: HeaderFields[] = [];
  const member = (fault?: FaultKind, isFirst = false) => {
    const header = drawHeader(choices);
    headers.push(header);
    const body = drawBody(choices, { fault: fault && blockFault });
    return drawGzip(choices, body, { header, fault, isFirst });
  };
  const others = () => {
    if (!choices.oneIn(6)) return [];
    return [member(), ...choices.list(1, member)].flatMap((one) => {
      const most = MOST_MEMBER_BYTES / (one.bytes.length + one.data.length);
      return new Array<Stream>(choices.repeats(Math.ceil(most))).fill(one);
    });
  };
  // After a member, bytes with the wrong magic are no member at all.
  const before = fault === "unknown_format" ? [] : others();
  const parts = [...before, member(fault, before.length === 0)];
  const all = parts.concat(fault && fault !== "truncated" ? others() : []);
  const hasLongText = headers.some(({ name = "", comment = "" }) =>
    Math.max(name.length, comment.length) > LONGEST_PLAIN_TEXT
  );
  return { ...join(all), fault, members: all.length, header: headers[0], hasLongText };
}

function drawGzip(
  choices: Choices,
  body: Stream,
  { header, fault, isFirst }: { header: HeaderFields; fault?: FaultKind; isFirst: boolean },
): Stream {
  const fields: GzipFields = { ...header, xfl: choices.pick([0, 2, 4]) };
  if (fault === "header_crc") fields.headerCrc = true;
  if (fault === "gzip_header" && choices.oneIn(2)) fields.method = 8 ^ (1 << choices.upTo(7));
  else if (fault === "gzip_header") fields.flags = 0x20 << choices.upTo(2);
  if (fault === "unknown_format") {
    const bit = 1 << choices.upTo(15);
    fields.magic = [0x1f ^ (bit & 0xff), 0x8b ^ (bit >> 8)];
  }
  const whole = gzip(body, fields);
  switch (fault) {
    case "header_crc":
      return flipIn(choices, whole, { start: gzipHeader(fields).length - 2, length: 2 });
    case "crc32":
    case "isize":
      return flipIn(choices, whole, { start: fault === "crc32" ? -8 : -4, length: 4 });
    case "truncated":
      return drawCut(choices, whole, isFirst ? 1 : SHORTEST_MEMBER);
    default:
      return whole;
  }
}

function drawZlib(choices: Choices, body: Stream, fault?: FaultKind): Stream {
  const level = choices.upTo(3);
  if (fault === "adler32") return flipIn(choices, zlib(body, { level }), { start: -4, length: 4 });
  if (fault === "dictionary") {
    if (choices.oneIn(2)) return { ...zlib(body, { level }), dictionary: undefined };
    const dictionaryId = (updateAdler32(body.dictionary!) ^ (1 << choices.upTo(31))) >>> 0;
    return zlib(body, { level, dictionaryId });
  }
  if (fault === "zlib_header") {
    const field = choices.pick(["check", "method", "window"]);
    if (field === "method") return zlib(body, { level, method: 8 ^ (1 << choices.upTo(3)) });
    if (field === "window") return zlib(body, { level, windowBits: 16 + choices.upTo(7) });
    return flip(zlib(body, { level }), 1, 1 << choices.upTo(4));
  }
  if (fault || !choices.oneIn(3)) return zlib(body, { level });
  const { maxDistance } = referenceDecode(body.bytes, { ...body, format: "raw" });
  const needed = Math.ceil(Math.log2(Math.max(1, maxDistance)));
  return zlib(body, { level, windowBits: Math.max(needed, 15 - choices.upTo(7)) });
}

function flipIn(
  choices: Choices,
  stream: Stream,
  field: { start: number; length: number },
): Stream {
  return flip(stream, field.start + choices.upTo(field.length - 1), 1 << choices.upTo(7));
}

/** Keeps at least `least` bytes. The cut is most often near one of the ends. */
function drawCut(choices: Choices, stream: Stream, least: number): Stream {
  const last = stream.bytes.length - 1;
  const distance = choices.size(Math.max(0, last - least));
  return cut(stream, Math.max(least, choices.oneIn(2) ? last - distance : least + distance));
}

/** Only what RFC 1952 plainly allows: no control bytes, no folders, and well-formed subfields. */
export function drawHeader(choices: Choices): HeaderFields {
  const header: HeaderFields = {};
  const draw = {
    name: () => drawText(choices),
    comment: () => drawText(choices),
    mtime: () => choices.draw(2 ** 32 - 1, (random) => random.next() >>> random.pick([0, 1, 24])),
    os: () => choices.pick([3, 0, 11, 255, ...range(1, 13)]),
    extra: () => subfield("Fz", drawNoise(choices, { least: 0, most: 65531 })),
    text: () => true,
    headerCrc: () => true,
  };
  for (
    const field of choices.list(1, () => choices.pick(Object.keys(draw) as (keyof HeaderFields)[]))
  ) {
    Object.assign(header, { [field]: draw[field]() });
  }
  return header;
}

const LETTERS = [...range(0x61, 0x7a), ...range(0x30, 0x39), ...range(0xe0, 0xff)];

function drawText(choices: Choices): string {
  const length = 1 + choices.size(choices.oneIn(6) ? 70_000 : LONGEST_PLAIN_TEXT - 1);
  const letters = choices.oneIn(3) ? LETTERS : LETTERS.slice(0, 26);
  const random = new Random(choices.seed());
  return decodeLatin1(bytesOf(Array.from({ length }, () => random.pick(letters))));
}

function drawNoise(choices: Choices, { least, most }: { least: number; most: number }): Uint8Array {
  const length = least + choices.size(most - least);
  return new Random(choices.seed()).bytes(length);
}
