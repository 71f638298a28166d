// Blocks, code tables and symbols as lines of text. A position is written as byte.bit.
import { hexNumber, plural } from "../../../lib/format/text.ts";
import type { HuffmanCode } from "../../../lib/inspect/reference/bits.ts";
import type { DecodedBlock, DeflateSymbol } from "../../../lib/inspect/reference/structure.ts";
import { WIDTH } from "../common/text_layout.ts";
import * as alphabets from "../../../lib/inspect/reference/inflate.ts";

const POSITION_WIDTH = 12;
const INDENT = " ".repeat(POSITION_WIDTH + 4);

/** The heading of a block, and as many of its code tables as were read. */
export function blockHead(block: DecodedBlock): string[] {
  const { number, type, final, startBit, dataBit, outputStart } = block;
  const header = dataBit === undefined ? "" : `, header of ${plural(dataBit - startBit, "bit")}`;
  const heading = `${position(startBit)}  block ${number}: ${type}${final ? ", final" : ""}` +
    `${header}, output from offset ${outputStart}`;
  if (type !== "dynamic") return [heading];
  return [
    heading,
    ...codeTable("code-length", block.codeLengthCode, nameCodeLength),
    ...codeTable("literal/length", block.literalLengthCode, nameLiteralOrLength),
    ...codeTable("distance", block.distanceCode, nameDistance),
  ];
}

export function blockFoot({ number, startBit, endBit, size = 0 }: DecodedBlock): string {
  const decoded = plural(size, "byte");
  if (endBit === undefined) {
    return `${"".padEnd(POSITION_WIDTH)}  block ${number} breaks off after ${decoded} of output`;
  }
  return `${position(endBit)}  end of block ${number}: ` +
    `${plural(endBit - startBit, "bit")} for ${decoded}`;
}

/** The symbol's place, its code, where its output goes, and what it says. */
export function symbolLine(item: DeflateSymbol, block: DecodedBlock): string {
  const { symbol, startBit, outputOffset, length, distance, distanceSymbol } = item;
  let bits = block.literalLengthCode!.codeOf(symbol);
  let meaning = symbol === alphabets.END_OF_BLOCK ? "end" : `literal ${nameByte(symbol)}`;
  if (distanceSymbol !== undefined) {
    const row = symbol - alphabets.FIRST_LENGTH_SYMBOL;
    bits += extraBits(length! - alphabets.LENGTH_BASE[row], alphabets.LENGTH_EXTRA_BITS[row]) +
      ` ${block.distanceCode!.codeOf(distanceSymbol)}` +
      extraBits(
        distance! - alphabets.DISTANCE_BASE[distanceSymbol],
        alphabets.DISTANCE_EXTRA_BITS[distanceSymbol],
      );
    meaning = `match length ${length}, distance ${distance}`;
  }
  return `${position(startBit)}    ${bits.padEnd(36)} @${
    String(outputOffset).padEnd(8)
  } ${meaning}`;
}

function position(bit: number): string {
  return `${Math.floor(bit / 8)}.${bit % 8}`.padStart(POSITION_WIDTH);
}

/** In the order in which they are read, like codes, which for extra bits is the lowest first. */
function extraBits(value: number, count: number): string {
  return count === 0 ? "" : `+${[...value.toString(2).padStart(count, "0")].reverse().join("")}`;
}

/** Each symbol with its code, or with its length where the lengths allow no codes. */
function codeTable(
  title: string,
  code: HuffmanCode | undefined,
  nameOf: (symbol: number) => string,
): string[] {
  if (!code) return [];
  const isImpossible = code.coverage > 1;
  const cells = code.lengths.flatMap((length, symbol) => {
    if (length === 0) return [];
    return [[nameOf(symbol), isImpossible ? plural(length, "bit") : code.codeOf(symbol)]];
  });
  const state = isImpossible ? "oversubscribed" : code.coverage < 1 ? "incomplete" : "complete";
  const lines = [
    `${INDENT}${title} code: ${code.lengths.length} lengths, ` +
    (cells.length === 0 ? "no codes" : `${plural(cells.length, "code")}, ${state}`),
  ];
  const [nameWidth, codeWidth] = [0, 1].map((at) => Math.max(...cells.map((c) => c[at].length)));
  const texts = cells.map(([name, bits]) =>
    `  ${name.padStart(nameWidth)} ${bits.padEnd(codeWidth)}`
  );
  const perLine = Math.floor((WIDTH - INDENT.length) / (nameWidth + codeWidth + 3));
  for (let at = 0; at < texts.length; at += perLine) {
    lines.push(INDENT + texts.slice(at, at + perLine).join("").trimEnd());
  }
  return lines;
}

function nameByte(byte: number): string {
  const isPrintable = byte >= 0x20 && byte < 0x7f;
  return isPrintable ? `'${String.fromCharCode(byte)}'` : hexNumber(byte, 2);
}

function nameCodeLength(symbol: number): string {
  return ["repeat", "zeros 3+", "zeros 11+"][symbol - alphabets.REPEAT_PREVIOUS] ?? String(symbol);
}

function nameLiteralOrLength(symbol: number): string {
  if (symbol < alphabets.END_OF_BLOCK) return nameByte(symbol);
  if (symbol === alphabets.END_OF_BLOCK) return "end";
  const row = symbol - alphabets.FIRST_LENGTH_SYMBOL;
  return `L${alphabets.LENGTH_BASE[row]}${alphabets.LENGTH_EXTRA_BITS[row] > 0 ? "+" : ""}`;
}

function nameDistance(symbol: number): string {
  if (symbol > alphabets.LAST_DISTANCE_SYMBOL) return `reserved ${symbol}`;
  return `D${alphabets.DISTANCE_BASE[symbol]}${
    alphabets.DISTANCE_EXTRA_BITS[symbol] > 0 ? "+" : ""
  }`;
}
