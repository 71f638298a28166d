import { updateCrc32 } from "../../format/checksums.ts";
import type { Header } from "../../format/format.ts";
import { encodeLatin1, hexNumber, plural, toHex } from "../../format/text.ts";
import { ReferenceDecoder } from "../../inspect/reference/reference_decoder.ts";
import type { DecodedBlock, DecodedMember } from "../../inspect/reference/structure.ts";
import type { Strategy } from "../coder.ts";
import type { Call, Case } from "../corpus/case.ts";
import { recipeBytes } from "../corpus/recipe.ts";
import type { Variant } from "../corpus/variants.ts";
import type { Profile } from "../implementation.ts";
import type { Verdict } from "../report.ts";
import { Comparison, type Examiner, unwantedOutput, wrongOutput } from "./examiner.ts";

/** Reads what an encoder wrote with the reference decoder, since many encodings are valid. */
export class EncoderExaminer implements Examiner {
  readonly #variant: Variant;
  readonly #examine: Case["examine"];
  readonly #decoder: ReferenceDecoder;
  readonly #comparison: Comparison;
  readonly #deflateData = { length: 0, crc: 0 };
  #firstMember: DecodedMember | undefined;
  #incompleteBlock: number | undefined;
  #hasDynamicBlock = false;

  constructor(
    variant: Variant,
    { profile, examine }: { profile: Profile; examine: Case["examine"] },
  ) {
    const { format, input, options: { dictionary } = {} } = variant;
    this.#variant = variant;
    this.#examine = examine;
    this.#comparison = new Comparison(input);
    this.#decoder = new ReferenceDecoder({
      format,
      dictionary: dictionary === undefined ? undefined : recipeBytes(dictionary),
      // A gzip file may have any number of members, but the web knows only one.
      concatenated: format === "gzip" && profile === "rfc",
      listener: {
        memberStart: (member) => this.#firstMember ??= member,
        blockEnd: (block) => {
          this.#hasDynamicBlock ||= block.type === "dynamic";
          this.#incompleteBlock ??= hasIncompleteCode(block) ? block.number : undefined;
        },
        deflateData: examine !== "fingerprint" ? undefined : (bytes) => {
          this.#deflateData.length += bytes.length;
          this.#deflateData.crc = updateCrc32(bytes, this.#deflateData.crc);
        },
      },
    });
  }

  get dataLength(): number {
    return this.#comparison.length;
  }

  push(piece: Uint8Array): void {
    for (const data of this.#decoder.push(piece)) this.#comparison.push(data);
  }

  finish(): Verdict {
    this.#decoder.finish();
    const problem = this.#problem();
    if (problem) return wrongOutput(`wrote ${problem}`);
    const lapse = this.#lapse();
    return lapse ? unwantedOutput(`wrote ${lapse}`) : { outcome: "pass", ...this.#observations() };
  }

  #problem(): string | undefined {
    const { fault, maxDistance } = this.#decoder;
    if (fault) return `an invalid stream: ${fault.message}`;
    const { difference } = this.#comparison;
    if (difference) return `a stream that decodes to ${difference}`;

    const header = this.#firstMember!.header!;
    const { windowBits = 15 } = this.#variant.options ?? {};
    const window = 2 ** Math.min(windowBits, header.windowBits ?? 15);
    if (maxDistance > window) {
      return `a distance of ${maxDistance}, past the window of ${window} bytes`;
    }
  }

  /** How a stream that is valid differs from what was asked for. */
  #lapse(): string | undefined {
    const header = this.#firstMember!.header!;
    const { options: { windowBits = 15, header: fields, strategy } = {}, steps } = this.#variant;
    if (this.#examine === "strategy") {
      return this.#strategyLapse(steps?.events?.at(-1)?.strategy ?? strategy);
    }
    if (this.#examine === "declared-window" && header.windowBits! > windowBits) {
      return `a header that declares windowBits ${header.windowBits}, expected at most ${windowBits}`;
    }
    if (this.#examine === "complete-codes" && this.#incompleteBlock) {
      return `an incomplete code in block ${this.#incompleteBlock}, which decoders may reject`;
    }
    return this.#examine === "any-header" ? undefined : headerMismatch(header, fields);
  }

  #strategyLapse(strategy?: Strategy): string | undefined {
    const { maxDistance } = this.#decoder;
    if (strategy === "fixed" && this.#hasDynamicBlock) return "a dynamic block, expected none";
    if (strategy === "huffmanOnly" && maxDistance > 0) return "a match, expected literals only";
    if (strategy === "rle" && maxDistance > 1) return `a distance of ${maxDistance}, expected 1`;
  }

  #observations(): Pick<Verdict, "detail" | "observed"> {
    const { header, headerBytes } = this.#firstMember!;
    if (this.#examine === "fingerprint") {
      const { length, crc } = this.#deflateData;
      const rarities = this.#decoder.oddities.map(({ message }) => `, where ${message}`).join("");
      return {
        detail: `wrote ${plural(length, "byte")} of DEFLATE data with CRC-32 ${
          hexNumber(crc, 8)
        }${rarities}`,
        observed: { fingerprint: `${length}-${hexNumber(crc, 8).slice(2)}` },
      };
    }
    if (this.#examine === "any-header") return { detail: describeFields(header!, this.#variant) };
    if (this.#examine !== "header") return { detail: "encoded it" };
    const { format, os, xfl, mtime, windowBits, levelHint } = header!;
    const hex = toHex(headerBytes.subarray(0, 64));
    return format === "gzip"
      ? {
        detail: `wrote OS ${os}, XFL ${xfl} and MTIME ${mtime}`,
        observed: { os, xfl, mtime, header: hex },
      }
      : {
        detail: `wrote windowBits ${windowBits} and FLEVEL ${levelHint}`,
        observed: { header: hex },
      };
  }
}

/** A lone code of one bit is let off in both alphabets of the data, as zlib lets it off. */
function hasIncompleteCode(block: DecodedBlock): boolean {
  if (block.type !== "dynamic") return false;
  return block.codeLengthCode!.coverage < 1 ||
    [block.literalLengthCode!, block.distanceCode!].some(({ coverage, size }) =>
      coverage < 1 && (size > 1 || coverage !== size / 2)
    );
}

/** What became of a field that cannot be written as it was asked for. */
function describeFields({ nameBytes, commentBytes, extra }: Header, { options }: Variant): string {
  const asked = options?.header ?? {};
  if (asked.extra !== undefined) {
    return `wrote ${
      extra ? `an extra field of ${plural(extra.length, "byte")}` : "no extra field"
    }`;
  }
  const [field, bytes] = asked.comment ? ["comment", commentBytes] : ["name", nameBytes];
  if (!bytes) return `wrote no ${field}`;
  return `wrote the ${field} as ${toHex(bytes.subarray(0, 64)) || "no bytes"}`;
}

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
