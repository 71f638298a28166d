// The flags that set the fields of a gzip header.
import type { GzipHeader } from "../../../lib/format/format.ts";
import { fromHex } from "../../../lib/format/text.ts";
import { type Command, InvalidArgumentError } from "./commander.ts";
import { integerFlag } from "./flag_parsers.ts";

const FIELDS = ["name", "comment", "mtime", "os", "xfl", "extra", "text", "headerCrc"] as const;
export const LATEST_MTIME = 0xffffffff;

export type HeaderFlags = Pick<GzipHeader, typeof FIELDS[number]>;

export function addHeaderFlags(command: Command): Command {
  return command
    .option("--name <text>", "the original file name")
    .option("--comment <text>", "a comment")
    .option("--mtime <time>", "seconds since 1970, or a date such as 2024-05-01T12:00Z", parseTime)
    .option("--os <byte>", "3 is Unix, 255 is unknown", integerFlag(0, 255))
    .option("--xfl <byte>", "2 marks the best compression, 4 the fastest", integerFlag(0, 255))
    .option("--extra <hex>", "the extra field, without its length", parseHex)
    .option("--text", "mark the data as text")
    .option("--header-crc", "end the header with its own checksum");
}

/** The fields that were given, or undefined if none was. */
export function headerOf(flags: HeaderFlags): GzipHeader | undefined {
  const given = FIELDS.filter((field) => flags[field] !== undefined);
  if (given.length === 0) return undefined;
  return Object.fromEntries(given.map((field) => [field, flags[field]]));
}

function parseTime(text: string): number {
  const seconds = /^\d+$/.test(text) ? Number(text) : parseDate(text);
  if (seconds >= 0 && seconds <= LATEST_MTIME) return seconds;
  throw new InvalidArgumentError(
    `Expected 0 to ${LATEST_MTIME}, or a date from 1970 to 2106 such as 2024-05-01T12:00Z.`,
  );
}

/** Without a zone it is UTC, so that a command writes the same bytes everywhere. */
function parseDate(text: string): number {
  const [, day, time = "00:00", zone = "Z"] =
    /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+)(Z|[+-]\d\d:\d\d)?)?$/.exec(text) ?? [];
  // Date.parse takes February 30 for a day in March.
  if (!day || new Date(day).toJSON()?.slice(0, 10) !== day) return NaN;
  return Math.floor(Date.parse(`${day}T${time}${zone}`) / 1000);
}

function parseHex(text: string): Uint8Array {
  try {
    return fromHex(text);
  } catch {
    throw new InvalidArgumentError("Expected pairs of hex digits, such as 41420100ff.");
  }
}
