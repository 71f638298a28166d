// Why an input failed to decode, when the reason is not in the stream but in what the input is, or
// in what happened to it. This runs after a failure only, and its work has a fixed bound.
import { concatBytes, readUint16LE } from "../bytes.ts";
import type { FlateErrorCode, Hint } from "../flate_error.ts";
import type { Format } from "../format.ts";
import { detectFormat, startsFormat } from "../framing.ts";
import { ID1, ID2 } from "../gzip.ts";
import { decodeLatin1, plural, toHex } from "../text.ts";
import { walkDeflate64 } from "./deflate64.ts";
import { describeLineEnds, describeText } from "./text_damage.ts";
import { CONVINCING_LENGTH, formatLabel, Trials, type TryDecode } from "./trial.ts";

/** No more than this is looked at, from the start of the input or from the failure. */
export const EVIDENCE_LIMIT = 1 << 20;
/** Most causes can be named from this many bytes, and hardly any from fewer. */
export const LEAST_EVIDENCE = 4;
/** How far in a header is looked for, and how the usual ones start. */
const LONGEST_PREFIX = 8192;
// deno-lint-ignore no-control-regex
const PREFIXED = [["gzip", /\x1f\x8b\x08/], ["zlib", /x[\x01\x9c\xda]/]] as const;

interface Failure {
  /** The input from its first byte on. */
  bytes: Uint8Array;
  /** Whether `bytes` is all of it. */
  isWhole: boolean;
  /** The formats that the caller allowed. */
  formats: readonly Format[];
  code: FlateErrorCode;
  offset: number;
  /** The input from `offset` on, if the caller has it and `bytes` may not reach that far. */
  rest?: Uint8Array;
  tryDecode: TryDecode;
}

/** Only a decoder knows that its input ends between two blocks, so each gives this hint itself. */
export const ENDS_AT_FLUSH: Hint = {
  cause: "It ends at a flush and was never closed, so its data so far is whole",
  advice: "wait for the rest, or decompress it as it is",
  options: { tolerate: ["truncated"] },
};

/** Says what the input is and what to do, or nothing without evidence. */
export function diagnose(failure: Failure): Hint | undefined {
  const { formats, code, offset } = failure;
  if (code === "limit_exceeded" || failure.bytes.length === 0) return undefined;
  const bytes = failure.bytes.subarray(0, EVIDENCE_LIMIT);
  const trials = new Trials(failure.tryDecode);
  const byHeader = formats.find((name) => name !== "raw" && startsFormat(name, bytes) === "yes");
  const format = byHeader ?? formats.find((name) => name === "raw");

  // The two bytes that announce zlib also open some text, and raw data announces nothing.
  const other = format === "gzip"
    ? undefined
    : describeOtherInput(bytes, { failure, format, trials });
  if (other || !format || code === "needs_dictionary") return other;
  const rest = code === "trailing_data" ? describeRest(failure, { format, trials }) : undefined;
  return rest ?? describeLineEnds(bytes, { format, offset, trials });
}

/** For input that is not in `format`, which is the one that it was read as, if any. */
function describeOtherInput(
  bytes: Uint8Array,
  { failure, format, trials }: { failure: Failure; format?: Format; trials: Trials },
): Hint | undefined {
  const isWhole = failure.isWhole && bytes.length === failure.bytes.length;
  const foreign = describeForeignFormat(bytes) ?? describeLengthPrefix(bytes, trials);
  if (foreign) return foreign;

  // The first bytes of a real stream are often printable, above all when it is cut short.
  const shortestText = failure.code === "truncated" ? 32 : format ? 8 : 1;
  const text = bytes.length >= shortestText ? describeText(bytes, { trials, isWhole }) : undefined;
  if (text) return text;

  const actual = format === "zlib" ? undefined : trials.formatOf(bytes);
  const mayBeDeflate64 = format !== "zlib" && (actual ?? "raw") === "raw";
  if (mayBeDeflate64 && isDeflate64(bytes, trials)) {
    return {
      cause: "This looks like Deflate64, method 9 of ZIP, which no DEFLATE decoder reads",
      advice: "unpack the whole archive with 7z x",
    };
  }
  if (actual && actual !== format) {
    const what = actual === "raw" ? "raw DEFLATE data, which has no header" : `${actual} data`;
    return { cause: `This is ${what}`, advice: "decode it", options: { format: actual } };
  }
  if (bytes.length >= 16 && bytes.every((byte) => byte === 0)) {
    const extent = isWhole
      ? "It holds only zeros"
      : `Its first ${plural(bytes.length, "byte")} are zeros`;
    return {
      cause: `${extent}, like a file that was reserved but never written`,
      advice: "get the original again",
    };
  }
  return format ? undefined : describeWrongMagic(bytes, trials) ?? describePrefix(bytes, trials);
}

/** Ordinary data that is read as Deflate64 often stays valid for a while, so that is not enough. */
function isDeflate64(bytes: Uint8Array, trials: Trials): boolean {
  const walk = walkDeflate64(bytes);
  if (!walk || !(walk.hasFarMatch || walk.hasLongMatch)) return false;
  const { code, read } = trials.run(bytes, "raw");
  if (!walk.isWhole) {
    return walk.hasFarMatch && code === "bad_data" && walk.read >= read + CONVINCING_LENGTH;
  }
  const endsAlike = code === undefined || (code === "trailing_data" && read === walk.read);
  return !endsAlike && /^(PK|$)/.test(decodeLatin1(bytes.subarray(walk.read, walk.read + 2)));
}

/** For gzip data of which one of the first two bytes is damaged. */
function describeWrongMagic(bytes: Uint8Array, trials: Trials): Hint | undefined {
  if ((bytes[0] === ID1) === (bytes[1] === ID2)) return undefined;
  const mended = concatBytes([Uint8Array.of(ID1, ID2), bytes.subarray(2)]);
  if (!trials.isConvincing(mended, "gzip")) return undefined;
  return {
    cause: "This is gzip data with a damaged signature",
    advice: "set its first two bytes to 1f 8b",
  };
}

/** For a stream that comes after its length, as Qt, .NET and many protocols write it. */
function describeLengthPrefix(bytes: Uint8Array, trials: Trials): Hint | undefined {
  for (const count of [4, 2, 8]) {
    const [prefix, rest] = [bytes.subarray(0, count), bytes.subarray(count)];
    if (rest.length < 2) continue;
    const format = detectFormat(rest) ?? "raw";
    const size = trials.sizeOf(rest, format);
    // A header and a checksum are evidence by themselves. Raw data needs the length to fit.
    const numbers = [prefix, prefix.toReversed()].map((digits) =>
      digits.reduce((value, digit) => 256 * value + digit)
    );
    const fits = !!size && numbers.some((value) => value === size || value === rest.length);
    const isProven = format !== "raw" && (size !== undefined || trials.isConvincing(rest, format));
    if (!fits && !(isProven && prefix.includes(0))) continue;
    return {
      cause: `A ${formatLabel(format)} stream starts after ${count} bytes, which ` +
        `${fits ? "hold" : "may hold"} its length`,
      advice: `decode from byte ${count}`,
      ...format === "raw" && { options: { format } },
    };
  }
}

/** For a stream that comes after something else, such as the headers of a response. */
function describePrefix(bytes: Uint8Array, trials: Trials): Hint | undefined {
  const head = decodeLatin1(bytes.subarray(0, LONGEST_PREFIX));
  for (const [format, signature] of PREFIXED) {
    const start = head.search(signature);
    if (start <= 0 || !trials.isConvincing(bytes.subarray(start), format)) continue;
    const prefix = head.slice(0, start);
    const what = prefix === "\xef\xbb\xbf"
      ? "a UTF-8 byte-order mark"
      : prefix.startsWith("HTTP/")
      ? "the headers of an HTTP response"
      : plural(start, "other byte");
    const cause = `A ${format} header follows at byte ${start}, after ${what}`;
    return { cause, advice: "decode from there" };
  }
}

/** For what follows a stream that is whole. */
function describeRest(
  failure: Failure,
  { format, trials }: { format: Format; trials: Trials },
): Hint | undefined {
  const rest = (failure.rest ?? failure.bytes.subarray(failure.offset)).subarray(0, EVIDENCE_LIMIT);
  if (rest.length === 0) return undefined;
  if (rest.length <= 2 && /^\r?\n$/.test(decodeLatin1(rest))) {
    return {
      cause: "What follows is a line end, as echo or an editor adds",
      advice: "remove it, or pass over it",
      options: { trailing: "ignore" },
    };
  }
  const next = rest.length >= LEAST_EVIDENCE ? trials.formatOf(rest) : undefined;
  if (!next) return undefined;
  if (next !== format) {
    return { cause: `What follows is ${formatLabel(next)} data`, advice: "decode it on its own" };
  }
  // gzip goes on to the next member by default, so it stops before one only after padding.
  if (format === "gzip") {
    return { cause: "What follows is another gzip member", advice: "decode on from that byte" };
  }
  return {
    cause: `What follows is another ${formatLabel(format)} stream`,
    advice: "decode all of them",
    options: { concatenated: true },
  };
}

// Other formats that get mistaken for ours, known by their signatures.

/** By the hex of the first bytes. */
// deno-fmt-ignore
const SIGNATURES: readonly [RegExp, what: string, advice: string][] = [
  [/^28b52ffd/, "Zstandard (zstd) data", "decompress it with zstd -d"],
  [/^5.2a4d18/, "Zstandard (zstd) or LZ4 data with a skippable frame", "try zstd -d, or lz4 -d"],
  [/^fd377a58/, "xz data", "decompress it with xz -d"],
  [/^5d0000.{4}(f{16}|.{10}0{6})00/, "LZMA data", "decompress it with xz -d --format=lzma"],
  [/^425a683[1-9]/, "bzip2 data", "decompress it with bzip2 -d"],
  [/^1f9d(8[9a-f]|90|0[9a-f]|10|$)/, "a .Z file of Unix compress (LZW)", "use uncompress, or gzip -d"],
  [/^(04224d18|02214c18)/, "LZ4 data", "decompress it with lz4 -d"],
  [/^4c5a49500[01]/, "lzip data", "decompress it with lzip -d"],
  [/^377abcaf/, "a 7z archive", "unpack it with 7z x"],
  [/^526172211a07/, "a RAR archive", "unpack it with unrar x"],
  [/^504b0506/, "an empty ZIP archive", "there is nothing to unpack"],
  [/^504b0708/, "a part of a split ZIP archive", "unpack all parts together with 7z x"],
  [/^89504e47/, "a PNG image", "only the joined content of its IDAT chunks is zlib data"],
];

/** From section 4.4.5 of the ZIP specification, APPNOTE.TXT. */
const ZIP_METHODS: Readonly<Record<number, string>> = {
  0: "stored",
  8: "DEFLATE",
  9: "Deflate64",
  12: "bzip2",
  14: "LZMA",
  93: "Zstandard",
  95: "xz",
  98: "PPMd",
};
const ZIP_HEADER_LENGTH = 30;
const TAR_MAGIC_OFFSET = 257;

function describeForeignFormat(bytes: Uint8Array): Hint | undefined {
  const start = toHex(bytes.subarray(0, 16));
  if (start.startsWith("504b0304")) return describeZip(bytes);
  if (
    /^ustar(\0| {2}\0)/.test(decodeLatin1(bytes.subarray(TAR_MAGIC_OFFSET, TAR_MAGIC_OFFSET + 8)))
  ) {
    const cause = "This is a tar archive that is not compressed, or no longer";
    return { cause, advice: "unpack it with tar -xf" };
  }
  const found = SIGNATURES.find(([signature]) => signature.test(start));
  return found && { cause: `This is ${found[1]}`, advice: found[2] };
}

function describeZip(bytes: Uint8Array): Hint {
  const advice = "unpack it with unzip";
  if (bytes.length < ZIP_HEADER_LENGTH) return { cause: "This is a ZIP archive", advice };
  if (bytes[6] & 1) {
    const cause = "This is an encrypted ZIP archive";
    return { cause, advice: `${advice} or 7z x, and its password` };
  }
  const method = readUint16LE(bytes, 8);
  const start = ZIP_HEADER_LENGTH + readUint16LE(bytes, 26) + readUint16LE(bytes, 28);
  const name = ZIP_METHODS[method] ? ` (${ZIP_METHODS[method]})` : "";
  const cause = `This is a ZIP archive whose first entry has method ${method}${name} and starts ` +
    `at byte ${start}`;
  if (method === 0) return { cause, advice };
  if (method !== 8) {
    return { cause, advice: "no DEFLATE decoder reads that method, so unpack it with 7z x" };
  }
  const options = { format: "raw", trailing: "ignore" };
  return { cause, advice: `${advice}, or decode from that byte`, options };
}
