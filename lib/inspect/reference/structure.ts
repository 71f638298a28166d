// The parts of a stream, as the reference decoder reports them. Positions count from the start of
// the whole input, and of the whole output.
import type { Format, Header } from "../../format/format.ts";
import type { HuffmanCode } from "./bits.ts";

export type BlockType = "stored" | "fixed" | "dynamic";

/** A gzip member, or a zlib or raw stream. It is filled in as it is read. */
export interface DecodedMember {
  /** Counted from 1. */
  number: number;
  format: Format;
  /** The byte at which it starts. */
  start: number;
  /** The byte after its last, once it is whole and its trailer is right. */
  end?: number;
  /** Instead of `end`, if a fault is in it: the byte at which reading stopped. */
  stop?: number;
  /** Its header, once that is whole and valid. */
  header?: Header;
  /** The bytes of its header. Those of a damaged header may run on past it. */
  headerBytes: Uint8Array;
  /** The bit after its final block. */
  dataEndBit?: number;
  /** As much of its trailer as there is. */
  trailerBytes: Uint8Array;
  outputStart: number;
  /** Bytes decoded so far. */
  size: number;
  /** The CRC-32 (gzip) or Adler-32 (zlib) of those bytes. */
  checksum: number;
  blockCounts: Record<BlockType, number>;
  /** The greatest distance of a match, or 0 without one. */
  maxDistance: number;
}

/** A DEFLATE block. It is filled in as it is read. */
export interface DecodedBlock {
  /** Counted from 1 in each member. */
  number: number;
  type: BlockType;
  final: boolean;
  /** The position of BFINAL. */
  startBit: number;
  /** The position of the first symbol or stored byte, once the block's header is read. */
  dataBit?: number;
  /** The bit after its last, once it is whole. */
  endBit?: number;
  outputStart: number;
  /** Bytes decoded, once it is whole. */
  size?: number;
  /** Dynamic blocks only. */
  codeLengthCode?: HuffmanCode;
  literalLengthCode?: HuffmanCode;
  distanceCode?: HuffmanCode;
}

/** One symbol of a compressed block: a literal byte, a match, or the end of the block. */
export interface DeflateSymbol {
  /** The literal/length symbol: a byte below 256, the end of the block at 256, else a match. */
  symbol: number;
  /** Where it starts, in bits from the start of the input. */
  startBit: number;
  /** How many bits it takes, with the distance and all extra bits of a match. */
  bits: number;
  /** Where its bytes go in the output. */
  outputOffset: number;
  /** For a match: how many bytes it copies. */
  length?: number;
  /** For a match: how far back they start. */
  distance?: number;
  /** For a match: the symbol of the distance. */
  distanceSymbol?: number;
}

/** Hears of each part as it is read. After a fault, the parts that were open get no end. */
export interface DecoderListener {
  /** The member's header is read, and valid. */
  memberStart?(member: DecodedMember): void;
  /** BFINAL and BTYPE are read. */
  blockStart?(block: DecodedBlock): void;
  /** Listening for these makes decoding several times slower. */
  symbol?(symbol: DeflateSymbol): void;
  blockEnd?(block: DecodedBlock): void;
  /**
   * The member's DEFLATE data, each byte once, after the blocks that start in it are announced.
   * `offset` is that of `bytes` in the input. The view is good during the call only.
   */
  deflateData?(bytes: Uint8Array, offset: number): void;
  /** The trailer is read, and right. */
  memberEnd?(member: DecodedMember): void;
}
