// What `inspect` returns: plain data, made from what the reference decoder reports.
import { readUint32BE, readUint32LE } from "../format/bytes.ts";
import type { Format, Header } from "../format/format.ts";
import type { Fault, Oddity } from "./reference/fault.ts";
import type { DecodedBlock, DecodedMember, DeflateSymbol } from "./reference/structure.ts";

/** What is in a compressed input, as far as it can be read. */
export interface Inspection {
  /** The format, unless the input is in none that was allowed. */
  format?: Format;
  /** Every gzip member, or zlib or raw stream. With a fault, the last may be incomplete. */
  members: InspectedMember[];
  /** The bytes of input that the members take. */
  compressedSize: number;
  /** The bytes that they decode to. */
  size: number;
  /** `size` divided by `compressedSize`. */
  ratio: number;
  /** How many zero bytes follow the last member. */
  padding: number;
  /** What decodes here, but what other correct decoders may refuse: one entry for each kind. */
  oddities: Oddity[];
  /** What is valid but probably not meant: content that is compressed again, or cut BGZF. */
  notes?: string[];
  /** Where and why the input stops being valid. Without it, all of the input is valid. */
  fault?: Fault;
}

/** One gzip member, or one zlib or raw stream. */
export interface InspectedMember {
  /** The offset of its first byte in the input. */
  start: number;
  /** The offset after its last byte, or where reading it stopped. */
  end: number;
  /** Whether it is whole, and its checksums are right. */
  valid: boolean;
  /** Its header, unless that is damaged. */
  header?: Header;
  /** Its bytes in the input, with header and trailer. */
  compressedSize: number;
  /** The true size of its data, as counted by decoding it. */
  size: number;
  /** `size` divided by `compressedSize`. */
  ratio: number;
  /** The CRC-32 (gzip) or Adler-32 (zlib) of its data. */
  checksum?: number;
  /** The checksum in its trailer. */
  storedChecksum?: number;
  /** gzip: ISIZE in its trailer, which is the size modulo 2^32. */
  storedSize?: number;
  /** How many blocks it has of each type. */
  blockCounts: { stored: number; fixed: number; dynamic: number };
  /** The greatest distance of a match, or 0 without one. */
  maxDistance: number;
  /** Its blocks, with the option `blocks` or `symbols`. */
  blocks?: InspectedBlock[];
}

/** One DEFLATE block. Positions are in bits from the start of the input. */
export interface InspectedBlock {
  /** How its data is written. */
  type: "stored" | "fixed" | "dynamic";
  /** Whether it is the last of its member. */
  final: boolean;
  /** Where it starts. */
  startBit: number;
  /** Where its symbols or stored bytes start, unless a fault comes first. */
  dataBit?: number;
  /** Where it ends, unless a fault comes first. */
  endBit?: number;
  /** Where its bytes go in the output. */
  outputOffset: number;
  /** The bytes that it decodes to. */
  size: number;
  /** Dynamic blocks: the length of each symbol's code, 0 for none, as far as they were read. */
  codeLengths?: { codeLength: number[]; literalLength?: number[]; distance?: number[] };
  /** Its symbols, with the option `symbols`. A stored block has none. */
  symbols?: DeflateSymbol[];
}

export function ratioOf(size: number, compressedSize: number): number {
  return compressedSize === 0 ? 0 : size / compressedSize;
}

export function toInspectedMember(member: DecodedMember): InspectedMember {
  const { format, start, header, size, trailerBytes, blockCounts, maxDistance } = member;
  const end = member.end ?? member.stop ?? start;
  const compressedSize = end - start;
  const inspected: InspectedMember = {
    start,
    end,
    valid: member.end !== undefined,
    header,
    compressedSize,
    size,
    ratio: ratioOf(size, compressedSize),
    blockCounts,
    maxDistance,
  };
  if (format !== "raw") inspected.checksum = member.checksum;
  if (trailerBytes.length >= 4) {
    inspected.storedChecksum = (format === "gzip" ? readUint32LE : readUint32BE)(trailerBytes, 0);
  }
  if (trailerBytes.length === 8) inspected.storedSize = readUint32LE(trailerBytes, 4);
  return inspected;
}

export function toInspectedBlock(block: DecodedBlock): InspectedBlock {
  const { type, final, startBit, dataBit, endBit, outputStart: outputOffset, size = 0 } = block;
  const inspected: InspectedBlock = { type, final, startBit, dataBit, endBit, outputOffset, size };
  if (block.codeLengthCode) {
    inspected.codeLengths = {
      codeLength: block.codeLengthCode.lengths.slice(),
      literalLength: block.literalLengthCode?.lengths.slice(),
      distance: block.distanceCode?.lengths.slice(),
    };
  }
  return inspected;
}
