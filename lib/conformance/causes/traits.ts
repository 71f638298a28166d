// The traits of a call: all that can be said about its input and options in a few words, such as
// "a header CRC" or "a distance over 16,384". A bug usually needs one or two of them to show.
import type { Header } from "../../format/format.ts";
import { formatCount, formatSize } from "../../format/text.ts";
import type { FaultKind, OddityKind } from "../../inspect/reference/fault.ts";
import { ReferenceDecoder } from "../../inspect/reference/reference_decoder.ts";
import type { DecodedBlock, DeflateSymbol } from "../../inspect/reference/structure.ts";
import type { Case, Recipe } from "../corpus/case.ts";
import { recipeBytes, recipeLength } from "../corpus/recipe.ts";
import { featuresOf, type Variant } from "../corpus/variants.ts";

/**
 * The part of a codec that deals with a trait. Each kind of invalid data needs a check of its own,
 * so it is a part by itself. `"any"` is for traits that point at no part.
 */
export type Part = "any" | "header" | "members" | "data" | "dictionaries" | "calls" | FaultKind;

/** Phrases that can follow "when given", each with its part. */
export type Traits = Map<string, Part>;

export const NOT_EMPTY = "data that is not empty";

const FILLERS = [
  "empty data",
  "a fixed block",
  "an empty fixed block",
  "a Huffman block",
  "a level above 0",
  "data that repeats",
];

const SIZE_EDGES = [256, 4096, 32768, 65536, 262144, 1048576];
const DISTANCE_EDGES = [4, 256, 4096, 16384, 32767];
const CODE_LENGTH_EDGES = [7, 9, 12, 14];
const END_OF_BLOCK = 256;
const FLG_OFFSET = 3;

const FAULTS: Record<FaultKind, string> = {
  unknown_format: "the wrong magic bytes",
  gzip_header: "an invalid gzip header",
  header_text_limit: "a header text of over 1 MiB",
  header_crc: "a wrong header CRC",
  zlib_header: "an invalid zlib header",
  dictionary: "a DICTID that does not match",
  reserved_block_type: "block type 3",
  stored_length: "a stored block with a wrong NLEN",
  too_many_length_codes: "more than 286 literal/length codes",
  oversubscribed_code: "an over-subscribed Huffman code",
  repeat_without_previous: "a repeat before the first code length",
  repeat_past_end: "a repeat past the last code length",
  no_end_of_block: "a block with no end-of-block code",
  unassigned_code: "a code that no symbol has",
  reserved_length_symbol: "length symbol 286 or 287",
  reserved_distance_symbol: "distance symbol 30 or 31",
  distance_before_start: "a match from before the start of the data",
  crc32: "a wrong CRC-32",
  isize: "a wrong ISIZE",
  adler32: "a wrong Adler-32",
  truncated: "input that ends too early",
  trailing_data: "bytes after the end of the stream",
};

const ODDITIES: Record<OddityKind, string> = {
  incomplete_code: "an incomplete Huffman code",
  reserved_distance_codes: "31 or 32 distance codes",
  length_258_as_284: "length 258 written with symbol 284",
  distance_past_window: "a match past the declared window",
};

export function isFault(part: Part): boolean {
  return Object.hasOwn(FAULTS, part);
}

/** Whether a trait is only there because even the simplest input has some format, block and data. */
export function isIncidental(trait: string, part: Part): boolean {
  return part === "any" || FILLERS.includes(trait);
}

/** Notes each phrase that is not false. */
type Note = (part: Part, ...phrases: (string | false | undefined)[]) => void;

/** It decodes no more than about `limit` bytes of input, and of output. */
export function traitsOf(testCase: Case, variant: Variant, limit: number): Traits {
  const traits: Traits = new Map();
  const note: Note = (part, ...phrases) => {
    for (const phrase of phrases) if (phrase) traits.set(phrase, part);
  };
  const { format, input, output = "" } = variant;
  const decodes = testCase.operation === "decompress";
  if (decodes) noteStream(variant, note, limit);
  else noteData(input, note);
  noteCall(variant, note);
  const size = recipeLength(decodes ? output : input);
  note("data", size === 0 ? "empty data" : NOT_EMPTY);
  note("data", ...over(size, SIZE_EDGES, (edge) => `over ${formatSize(edge)} of data`));
  note("any", `the ${format} format`, format !== "raw" && "a format with a checksum");
  return traits;
}

function over(value: number, edges: number[], describe: (edge: number) => string): string[] {
  return edges.filter((edge) => value > edge).map(describe);
}

function noteCall(variant: Variant, note: Note): void {
  const { options = {}, chunks, view, overwrite, other, steps = {} } = variant;
  const { level, windowBits, strategy, header = {}, dictionary } = options;
  note("dictionaries", dictionary !== undefined && "a dictionary");
  if (dictionary !== undefined) {
    const describe = (edge: number) => `a dictionary of over ${formatSize(edge)}`;
    note("dictionaries", ...over(recipeLength(dictionary), SIZE_EDGES, describe));
  }
  note("header", Object.keys(header).length > 0 && "header fields");
  note("header", ...Object.keys(header).map((field) => `the header field ${field}`));
  note(
    "data",
    level !== undefined && `level ${level}`,
    level !== 0 && "a level above 0",
    windowBits !== undefined && windowBits < 15 && "a small window",
    strategy && `the ${strategy} strategy`,
  );
  const uses: string[] = featuresOf(variant);
  note(
    "calls",
    chunks && "input in chunks",
    chunks?.includes(0) && "an empty chunk",
    chunks?.includes(1) && "chunks of 1 byte",
    view && "a view into a larger buffer",
    view?.buffer && `a ${view.buffer} buffer`,
    overwrite && "chunks that are reused",
    other && "a second call or stream",
    uses.includes("flush") && "a flush",
    uses.includes("fullFlush") && "a full flush",
    uses.includes("room") && "little room for output",
    uses.includes("reset") && "a reset",
    (uses.includes("setLevel") || uses.includes("setStrategy")) && "a change of parameters",
    uses.includes("memLevel") && "a memory level",
    steps.finishWithData && "data with the finish",
    steps.finishEach && "input after a finish",
    steps.end !== undefined && "a check of the bytes read",
    steps.header && "a check of the reported header",
    steps.error && "a check of the kind of error",
    steps.bound && "only the room of its own bound",
  );
}

/** What kind of data an encoder is given, which its recipe shows. */
function noteData(recipe: Recipe, note: Note): void {
  if (Array.isArray(recipe)) return recipe.forEach((part) => noteData(part, note));
  if (typeof recipe === "string" || recipeLength(recipe) === 0) return;
  if ("random" in recipe) note("data", "data that does not compress");
  else if ("repeat" in recipe) note("data", "data that repeats");
  else note("data", "text");
}

function noteStream({ format, input, options = {} }: Variant, note: Note, limit: number): void {
  const symbols = new SymbolSummary();
  const decoder = new ReferenceDecoder({
    format,
    dictionary: options.dictionary === undefined ? undefined : recipeBytes(options.dictionary),
    listener: {
      memberStart: ({ header }) => noteHeader(header!, note),
      blockStart: ({ type, number }) =>
        note("data", `a ${type} block`, number > 1 && "more than one block"),
      blockEnd: (block) => noteBlock(block, note),
      symbol: (symbol) => symbols.add(symbol),
    },
  });
  let isWhole = recipeLength(input) <= limit;
  for (const _piece of decoder.push(recipeBytes(input, limit))) {
    if (decoder.size <= limit) continue;
    isWhole = false;
    break;
  }
  if (isWhole) decoder.finish();
  const { fault, oddities, member } = decoder;
  note("members", member && member.number > 1 && "more than one member");
  if (fault) {
    const isInFlags = fault.kind === "gzip_header" && fault.offset === member!.start + FLG_OFFSET;
    note(fault.kind, isInFlags ? "a reserved flag bit" : FAULTS[fault.kind]);
  }
  note("data", ...oddities.map(({ kind }) => ODDITIES[kind]), ...symbols.phrases());
}

function noteHeader(header: Header, note: Note): void {
  const { name, comment, extra, headerCrc, text, mtime, windowBits = 15, length } = header;
  note(
    "header",
    name !== undefined && "a file name",
    comment !== undefined && "a comment",
    extra && "an extra field",
    headerCrc && "a header CRC",
    (name ?? comment ?? extra ?? (headerCrc || undefined)) !== undefined &&
      "an optional header field",
    text && "the FTEXT flag",
    !!mtime && "a time in the header",
    windowBits < 15 && "a small declared window",
    ...over(length, [255, 65535], (edge) => `a header of over ${formatCount(edge)} bytes`),
  );
}

function noteBlock(block: DecodedBlock, note: Note): void {
  const { type, size, codeLengthCode, literalLengthCode, distanceCode } = block;
  note("data", size === 0 && `an empty ${type} block`, type !== "stored" && "a Huffman block");
  if (!codeLengthCode || !literalLengthCode || !distanceCode) return;
  const longest = Math.max(...literalLengthCode.lengths, ...distanceCode.lengths);
  note(
    "data",
    ...over(longest, CODE_LENGTH_EDGES, (edge) => `a code of over ${edge} bits`),
    distanceCode.size === 0 && "a block with no distance code",
    distanceCode.size === 1 && "a block with a single distance code",
    literalLengthCode.size === 1 && "a block with a single literal/length code",
    ...[16, 17, 18].map((symbol) =>
      codeLengthCode.lengths[symbol] > 0 && `code-length symbol ${symbol}`
    ),
  );
}

/** Gathers numbers, since making phrases for every symbol would be slow. */
class SymbolSummary {
  readonly #lengthSymbols = new Set<number>();
  readonly #distanceSymbols = new Set<number>();
  #highestLiteral = -1;
  #farthest = 0;
  #overlaps = false;

  add({ symbol, length = 0, distance = 0, distanceSymbol }: DeflateSymbol): void {
    if (symbol < END_OF_BLOCK) this.#highestLiteral = Math.max(this.#highestLiteral, symbol);
    if (distanceSymbol === undefined) return;
    this.#lengthSymbols.add(symbol);
    this.#distanceSymbols.add(distanceSymbol);
    this.#farthest = Math.max(this.#farthest, distance);
    this.#overlaps ||= length > distance;
  }

  phrases(): (string | false)[] {
    const lengths = [...this.#lengthSymbols];
    return [
      this.#highestLiteral >= 0 && "a literal",
      // The fixed code has 9 bits from there on.
      this.#highestLiteral >= 144 && "a literal above 143",
      lengths.length > 0 && "a match",
      this.#overlaps && "a match that overlaps its own output",
      lengths.some((symbol) => symbol >= 265 && symbol < 285) && "a length with extra bits",
      ...over(this.#farthest, DISTANCE_EDGES, (edge) => `a distance over ${formatCount(edge)}`),
      ...lengths.map((symbol) => `length symbol ${symbol}`),
      ...[...this.#distanceSymbols].map((symbol) => `distance symbol ${symbol}`),
    ];
  }
}
