import { toHex } from "../../../lib/format/text.ts";
import type { Annotation } from "../../../lib/inspect/annotate.ts";

const BYTES_PER_ROW = 8;
const MAX_ROWS = 4;
const OFFSET_WIDTH = 10;

/** One field as lines of a hex view. `bytes` starts at the field, and a long field is cut. */
export function hexRows(annotation: Annotation, bytes: Uint8Array): string[] {
  const { start, end, label, value, wrong } = annotation;
  const rows: string[] = [];
  for (let at = 0; start + at < end; at += BYTES_PER_ROW) {
    const isCut = rows.length === MAX_ROWS || at >= bytes.length;
    const row = bytes.subarray(at, Math.min(at + BYTES_PER_ROW, end - start));
    const hex = isCut ? "..." : toHex(row, " ");
    const note = at === 0 ? `${label.padEnd(8)}  ${value}${wrong ? "  <-- wrong" : ""}` : "";
    const offset = String(start + at).padStart(OFFSET_WIDTH);
    rows.push(`${offset}  ${hex.padEnd(3 * BYTES_PER_ROW)} ${note}`.trimEnd());
    if (isCut) break;
  }
  return rows;
}

/** The bytes around `offset`, with a mark under that one. `bytes` starts at `start`. */
export function markedRow(
  bytes: Uint8Array,
  { start, offset }: { start: number; offset: number },
): string[] {
  const indent = " ".repeat(OFFSET_WIDTH + 2 + 3 * (offset - start));
  return [`${String(start).padStart(OFFSET_WIDTH)}  ${toHex(bytes, " ")}`, `${indent}^^`];
}
