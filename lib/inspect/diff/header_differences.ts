import { firstDifference } from "../../format/bytes.ts";
import type { Header } from "../../format/format.ts";
import { hexNumber, toHex } from "../../format/text.ts";
import { annotateHeader } from "../annotate.ts";
import * as meanings from "../field_meanings.ts";
import type { DecodedMember } from "../reference/structure.ts";
import type { Difference } from "./difference.ts";

interface HeaderField {
  key: keyof Header;
  /** What a sentence calls it. */
  title: string;
  /** The annotation whose bytes hold it. */
  label: string;
  /** Its value in words, if it is there. Two values differ if this, or `bytes`, does. */
  describe(header: Header): string | undefined;
  bytes?(header: Header): Uint8Array | undefined;
}

/** A name or a comment may have a million characters, and a result may list eighty of them. */
const LONGEST_VALUE = 4096;
const ABSENT = "absent";

const ifPresent = <T>(value: T | undefined, describe: (value: T) => string) =>
  value === undefined ? undefined : describe(value);

/** Flags that only announce a field, and checks that follow from the rest, are left out. */
// deno-fmt-ignore
const FIELDS: readonly HeaderField[] = [
  { key: "text", title: "The FTEXT flag", label: "FLG",
    describe: ({ text }) => text ? "set" : "clear" },
  { key: "mtime", title: "MTIME", label: "MTIME",
    describe: ({ mtime }) => ifPresent(mtime, meanings.describeTime) },
  { key: "xfl", title: "XFL, the level hint,", label: "XFL",
    describe: ({ xfl }) => ifPresent(xfl, meanings.describeXfl) },
  { key: "os", title: "OS", label: "OS",
    describe: ({ os }) => ifPresent(os, meanings.describeSystem) },
  { key: "extra", title: "The extra field", label: "XLEN", bytes: ({ extra }) => extra,
    describe: ({ extra }) => ifPresent(extra, meanings.describeExtra) },
  { key: "name", title: "The name", label: "FNAME", bytes: ({ nameBytes }) => nameBytes,
    describe: ({ name }) => ifPresent(name, meanings.quoteText) },
  { key: "comment", title: "The comment", label: "FCOMMENT", bytes: (header) => header.commentBytes,
    describe: ({ comment }) => ifPresent(comment, meanings.quoteText) },
  { key: "headerCrc", title: "The header CRC", label: "CRC16",
    describe: ({ headerCrc }) => headerCrc ? "present" : undefined },
  { key: "windowBits", title: "The window", label: "CMF",
    describe: ({ windowBits }) => ifPresent(windowBits, meanings.describeWindow) },
  { key: "levelHint", title: "FLEVEL, the level hint,", label: "FLG",
    describe: ({ levelHint }) => ifPresent(levelHint, meanings.describeLevelHint) },
  { key: "dictionaryId", title: "DICTID", label: "DICTID",
    describe: ({ dictionaryId }) => ifPresent(dictionaryId, (id) => hexNumber(id, 8)) },
];

/** How the valid headers of two members of one format differ, in the order of their fields. */
export function headerDifferences(a: DecodedMember, b: DecodedMember): Difference[] {
  const differences = FIELDS.flatMap((field) => compareField(field, [a, b]) ?? []);
  if (differences.length > 0 || a.format !== "zlib") return differences;
  // FCHECK can be 0 or 31 for some headers, and is then all that tells two apart.
  const [checkA, checkB] = [a, b].map(({ headerBytes }) => headerBytes[1] & 31);
  if (checkA === checkB) return [];
  const offset = a.start + 1;
  const message = `FCHECK at byte ${offset} is ${checkA} against ${checkB}, and both are right`;
  return [{
    kind: "header",
    field: "fcheck",
    member: a.number,
    offset,
    a: checkA,
    b: checkB,
    message,
  }];
}

function compareField(field: HeaderField, members: DecodedMember[]): Difference | undefined {
  const headers = members.map((member) => member.header!);
  let [textA, textB] = headers.map((header) => field.describe(header) ?? ABSENT);
  if (textA === textB) {
    const [bytesA, bytesB] = headers.map((header) => field.bytes?.(header));
    const at = bytesA && bytesB ? firstDifference(bytesA, bytesB) : -1;
    if (at < 0) return undefined;
    // The same text in another encoding, or a difference that the description does not reach.
    const excerpt = (bytes: Uint8Array) => toHex(bytes.subarray(at, at + 4), " ") || "the end";
    textA = `${textA} in both, but from its byte ${at} on has ${excerpt(bytesA!)}`;
    textB = excerpt(bytesB!);
  }
  const offset = members.flatMap((member) => annotateHeader(member))
    .find(({ label }) => label === field.label)?.start;
  const [a, b] = headers.map((header) => {
    const value = header[field.key];
    if (value instanceof Uint8Array) return toHex(value);
    // Unlike a slice, the joined copy does not keep the whole text alive.
    const isLong = typeof value === "string" && value.length > LONGEST_VALUE;
    return isLong ? [...value.slice(0, LONGEST_VALUE), "…"].join("") : value;
  });
  const member = members[0].number;
  const place = `at byte ${offset}${member > 1 ? `, in member ${member},` : ""}`;
  const message = `${field.title} ${place} is ${contrast(textA, textB)}`;
  return { kind: "header", field: field.key, member, offset, a, b, message };
}

function contrast(a: string, b: string): string {
  if (a === ABSENT) return `${b} in the second, and absent from the first`;
  return b === ABSENT ? `${a} in the first, and absent from the second` : `${a} against ${b}`;
}
