// The names of compressed files.
import { basename } from "node:path";
import type { Format } from "../../../lib/format/format.ts";

export const SUFFIXES: Record<Format, string> = { gzip: ".gz", zlib: ".zz", raw: ".deflate" };

/** Each suffix with what it stands for. */
const KNOWN = [
  ...[...Object.values(SUFFIXES), ".gzip", ".bgz", ".zlib", ".z"].map((suffix) => [suffix, ""]),
  [".tgz", ".tar"],
  [".svgz", ".svg"],
];

/** The path of the plain file, or undefined if `path` has neither `suffix` nor a known one. */
export function plainPath(path: string, suffix?: string): string | undefined {
  for (const [from, to] of suffix ? [[suffix, ""], ...KNOWN] : KNOWN) {
    const fits = path.slice(-from.length).toLowerCase() === from.toLowerCase();
    if (fits && basename(path).length > from.length) return path.slice(0, -from.length) + to;
  }
}
