import type { Header } from "../../format/format.ts";
import { encodeLatin1, toHex } from "../../format/text.ts";
import type { Call } from "../corpus/case.ts";
import { Comparison } from "./comparison.ts";

type Fields = NonNullable<NonNullable<Call["options"]>["header"]>;

/** The first field asked for that `header` does not hold byte for byte, as in `no FNAME`. */
export function headerMismatch(header: Header, asked: Fields = {}): string | undefined {
  const numbers = [
    ["MTIME", header.mtime, asked.mtime],
    ["OS", header.os, asked.os],
    ["FTEXT", header.text, asked.text],
    ["FHCRC", header.headerCrc, asked.headerCrc],
  ] as const;
  for (const [field, found = 0, wanted] of numbers) {
    if (wanted !== undefined && Number(found) !== Number(wanted)) {
      return `${field} ${Number(found)}, expected ${Number(wanted)}`;
    }
  }

  const latin1 = (text?: string) => text === undefined ? undefined : toHex(encodeLatin1(text));
  const runs = [
    ["FEXTRA", header.extra, asked.extra],
    ["FNAME", header.nameBytes, latin1(asked.name)],
    ["FCOMMENT", header.commentBytes, latin1(asked.comment)],
  ] as const;
  for (const [field, found, wanted] of runs) {
    if (wanted === undefined) continue;
    if (found === undefined) return `no ${field}`;
    const comparison = new Comparison(wanted);
    comparison.push(found);
    if (comparison.difference) return `an ${field} of ${comparison.difference}`;
  }
}
