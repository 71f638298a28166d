import { formatCount, hexNumber } from "../../../lib/format/text.ts";
import { toInspectedMember } from "../../../lib/inspect/inspection.ts";
import type { DecodedMember } from "../../../lib/inspect/reference/structure.ts";
import type { Printer } from "./view.ts";
import * as meanings from "../../../lib/inspect/field_meanings.ts";

/** The columns are fitted to this many rows. A longer table leaves room for numbers to grow. */
const ROWS_HELD = 1000;
const ROOM_TO_GROW = 4;
/** The first columns hold numbers, and stand to the right. */
const NUMBER_COLUMNS = 5;

const HEADINGS = {
  gzip: ["Member", "Offset", "Compressed", "Size", "Ratio", "CRC-32", "Modified", "OS", "Name"],
  zlib: ["Stream", "Offset", "Compressed", "Size", "Ratio", "Adler-32", "Window"],
  raw: ["Stream", "Offset", "Compressed", "Size", "Ratio", "Blocks"],
};

/** One row for each member, however many there are. */
export class MemberTable {
  readonly #printer: Printer;
  readonly #held: string[][] = [];
  #widths: number[] | undefined;

  constructor(printer: Printer) {
    this.#printer = printer;
  }

  add(member: DecodedMember): void {
    if (member.number === 1) this.#held.push(HEADINGS[member.format]);
    this.#held.push(cellsOf(member));
    if (this.#widths || this.#held.length > ROWS_HELD) this.flush(ROOM_TO_GROW);
  }

  flush(room = 0): void {
    const rows = this.#held.splice(0);
    if (rows.length === 0) return;
    const widths = this.#widths ??= rows[0].map((_, column) =>
      Math.max(...rows.map((cells) => cells[column].length)) + (column < 2 ? room : 0)
    );
    const align = (cell: string, column: number) =>
      column < NUMBER_COLUMNS ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
    this.#printer.lines(rows.map((cells) => cells.map(align).join("  ").trimEnd()));
  }
}

function cellsOf(member: DecodedMember): string[] {
  const { start, compressedSize, size, ratio, valid, storedChecksum } = toInspectedMember(member);
  const numbers = [
    String(member.number),
    String(start),
    formatCount(compressedSize),
    formatCount(size),
    ratio.toFixed(2),
  ];
  if (member.format === "raw") {
    return [...numbers, meanings.describeBlockCounts(member.blockCounts)];
  }
  const checksum = valid ? hexNumber(storedChecksum!, 8) : "damaged";
  const { windowBits, mtime, os, name } = member.header ?? {};
  if (member.format === "zlib") {
    return [...numbers, checksum, windowBits ? meanings.describeWindow(windowBits) : "-"];
  }
  return [
    ...numbers,
    checksum,
    mtime ? meanings.formatTime(mtime) : "-",
    os === undefined ? "-" : meanings.systemName(os),
    name === undefined ? "-" : meanings.quoteText(name),
  ];
}
