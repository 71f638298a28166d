// What the values of header fields mean, in words.
import * as gzip from "../format/gzip.ts";
import { readUint16LE } from "../format/bytes.ts";
import { decodeLatin1, escapeControls, formatCount, formatSize, plural } from "../format/text.ts";

const LONGEST_QUOTE = 200;

/** RFC 1952 section 2.3.1. */
// deno-fmt-ignore
const SYSTEMS = [
  "FAT", "Amiga", "VMS", "Unix", "VM/CMS", "Atari TOS", "HPFS", "Macintosh", "Z-System", "CP/M",
  "TOPS-20", "NTFS", "QDOS", "Acorn RISCOS",
];

/** Where practice says more than the RFC's name does. */
const SYSTEM_NOTES: Readonly<Record<number, string>> = {
  0: "FAT: MS-DOS, OS/2 or Windows",
  10: "Windows as zlib writes it; TOPS-20 in RFC 1952",
  11: "NTFS: Windows",
  19: "macOS as zlib writes it; not in RFC 1952",
};

/** The OS byte in a word. */
export function systemName(os: number): string {
  if (os === 10) return "Windows";
  if (os === 19) return "macOS";
  return os === 255 ? "unknown" : SYSTEMS[os] ?? "undefined";
}

export function describeSystem(os: number): string {
  return `${os} (${SYSTEM_NOTES[os] ?? systemName(os)})`;
}

/** MTIME in ISO 8601. */
export function formatTime(mtime: number): string {
  return new Date(1000 * mtime).toISOString().replace(".000", "");
}

export function describeTime(mtime: number): string {
  return `${mtime} (${mtime === 0 ? "no time" : formatTime(mtime)})`;
}

export function describeXfl(xfl: number): string {
  const meaning = { 0: "no level hint", 2: "best compression", 4: "fastest compression" }[xfl];
  return `${xfl} (${meaning ?? "undefined"})`;
}

export function describeLevelHint(hint: number): string {
  return `${hint} (${["fastest", "fast", "default", "best"][hint]} compression)`;
}

export function describeWindow(windowBits: number): string {
  return formatSize(2 ** windowBits);
}

export function describeFlags(flags: number): string {
  const names = (["FTEXT", "FHCRC", "FEXTRA", "FNAME", "FCOMMENT"] as const)
    .filter((name) => flags & gzip[name]);
  const reserved = [5, 6, 7].filter((bit) => flags & (1 << bit)).map((bit) =>
    `reserved bit ${bit}`
  );
  return [...names, ...reserved].join(", ") || "no flags";
}

/** A name or comment in quotes: safe to show, and cut if it is long. */
export function quoteText(text: string): string {
  // A mere slice would keep all of a long text alive, for each row that a table holds back.
  const start = Array.from(text.slice(0, LONGEST_QUOTE)).join("");
  const shown = escapeControls(start.replace(/["\\]/g, "\\$&"));
  return text.length > LONGEST_QUOTE ? `"${shown}"...` : `"${shown}"`;
}

/** The size of an extra field, and its subfields if it has them (RFC 1952 section 2.3.1.1). */
export function describeExtra(extra: Uint8Array): string {
  const subfields: string[] = [];
  let at = 0;
  for (; at + 4 <= extra.length; at += 4 + readUint16LE(extra, at + 2)) {
    const id = decodeLatin1(extra.subarray(at, at + 2));
    const isBgzf = id === "BC" && readUint16LE(extra, at + 2) === 2;
    subfields.push(isBgzf ? '"BC" (BGZF)' : quoteText(id));
  }
  const size = plural(extra.length, "byte");
  if (at !== extra.length || subfields.length === 0) return size;
  const listed = subfields.length > 4 ? [...subfields.slice(0, 4), "..."] : subfields;
  return `${size}, subfield${listed.length > 1 ? "s" : ""} ${listed.join(", ")}`;
}

/** The blocks of a stream by type: `2 dynamic, 1 stored`. */
export function describeBlockCounts(counts: Readonly<Record<string, number>>): string {
  const present = Object.entries(counts).filter(([, count]) => count > 0);
  return present.map(([type, count]) => `${formatCount(count)} ${type}`).join(", ") || "none";
}
