// The messages between the runner and a bridge, which is a program that lends it a codec.
// docs/bridge.md is the specification.
import {
  allFeatures,
  type Profile,
  PROFILES,
  stepFeatures,
} from "../../../lib/conformance/implementation.ts";
import { concatBytes, NO_BYTES, textToBytes } from "../../../lib/format/bytes.ts";
import { type Format, FORMATS } from "../../../lib/format/format.ts";
import { encodeHeaderText } from "../../../lib/format/gzip.ts";
import { decodeLatin1, escapeControls, formatSize, plural } from "../../../lib/format/text.ts";

const MAGIC = "flatecheck-bridge";
const VERSION = "1";
const NEWLINE = 10;
const LONGEST_LINE = 65536;
const LONGEST_DATA = 2 ** 28;
const LONGEST_QUOTE = 80;

export const METHODS = [
  "decompress",
  "compress",
  "decompressStream",
  "compressStream",
  "decompressSteps",
  "compressSteps",
] as const;

export type Method = typeof METHODS[number];

/** What a bridge sent is against the protocol. The message continues a sentence about it. */
export class ProtocolError extends Error {
  override readonly name = "ProtocolError";
}

export type Options = Record<string, string | number | boolean | Uint8Array | undefined>;

export interface Request {
  verb: string;
  argument?: string | number;
  bytes?: Uint8Array;
  options?: Options;
}

/** The pieces of a request, after those of its options. They may share memory with it. */
export function encodeRequest({ verb, argument = "-", bytes, options }: Request): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  function add(head: string, body: Uint8Array = NO_BYTES): void {
    pieces.push(textToBytes(`${head} ${body.length}\n`), body, Uint8Array.of(NEWLINE));
  }
  for (const [name, value] of Object.entries(options ?? {})) {
    if (value === undefined) continue;
    if (typeof value === "object") add(`set ${name}`, value);
    else add(`set ${name}`, encodeHeaderText(typeof value === "string" ? value : `${+value}`));
  }
  add(`${verb} ${argument}`, bytes);
  return pieces;
}

/** One line from a bridge, with the bytes that follow it if it announces any. */
export interface Reply {
  line: string;
  /** The first word of the line, and the rest. */
  word: string;
  text: string;
  bytes: Uint8Array;
}

/** The last line of an answer, at the end of what should be data. */
const SWALLOWED_ENDING = /\n(end|done|(reject|fault|skip) .*)\r?\n$/;
const TAIL_LENGTH = 256;

/** Cuts the output of a bridge into replies. */
export class ReplyReader {
  /** The pieces of the line, or of the bytes, that are not yet complete. */
  #pieces: Uint8Array[] = [];
  #length = 0;
  /** The reply whose bytes are being read. */
  #open: { reply: Reply; count: number } | undefined;
  /** What the latest reply announced, if it had bytes. */
  #announced: number | undefined;
  #tail = "";
  readonly #decoder = new TextDecoder();

  *push(chunk: Uint8Array): Generator<Reply> {
    this.#tail = (this.#tail + decodeLatin1(chunk.subarray(-TAIL_LENGTH))).slice(-TAIL_LENGTH);
    for (let at = 0; at < chunk.length;) {
      const open = this.#open;
      // Bytes are followed by a newline too, which is how a wrong count shows.
      const end = open ? at + open.count - this.#length : chunk.indexOf(NEWLINE, at);
      const isComplete = end >= 0 && end < chunk.length;
      const piece = chunk.subarray(at, isComplete ? end : chunk.length);
      this.#pieces.push(piece);
      this.#length += piece.length;
      if (!open && this.#length > LONGEST_LINE) {
        throw new ProtocolError(`printed a stray line of more than ${formatSize(LONGEST_LINE)}`);
      }
      if (!isComplete) return;
      at = end + 1;
      const bytes = this.#pieces.length === 1 ? piece : concatBytes(this.#pieces);
      [this.#pieces, this.#length, this.#open] = [[], 0, undefined];
      if (open && chunk[end] !== NEWLINE) {
        throw wrongLength(open.count, "no newline follows that many");
      }
      const reply = open ? { ...open.reply, bytes } : this.#readLine(bytes);
      if (reply) yield reply;
    }
  }

  #readLine(bytes: Uint8Array): Reply | undefined {
    const line = this.#decoder.decode(bytes).trimEnd();
    const [word] = line.split(" ", 1);
    const reply = { line, word, text: line.slice(word.length + 1), bytes: NO_BYTES };
    this.#announced = undefined;
    if (word !== "data" && word !== "set") return reply;
    const [, name = "", digits] = /^(?:data|set (\S+)) (\d+)$/.exec(line) ?? [];
    const count = Number(digits);
    if (!(count <= LONGEST_DATA)) {
      throw new ProtocolError(
        `sent a wrong length in ${quote(line)}, expected a number from 0 to ${LONGEST_DATA}`,
      );
    }
    this.#announced = count;
    this.#open = { reply: { ...reply, text: name }, count };
  }

  /** Whether the bridge seems to have finished its answer within the bytes that it announced. */
  get seemsShort(): boolean {
    return this.#announced !== undefined && SWALLOWED_ENDING.test(this.#tail);
  }

  /** What is wrong if the bridge sends no more, or undefined if it is between two replies. */
  get unfinished(): ProtocolError | undefined {
    if (this.seemsShort) return wrongLength(this.#announced!, "sent fewer before its last line");
    if (this.#open) {
      const { count } = this.#open;
      return wrongLength(count, `sent ${this.#length}${this.#length < count ? "" : " alone"}`);
    }
    if (this.#length === 0) return undefined;
    const text = this.#decoder.decode(concatBytes(this.#pieces));
    return new ProtocolError(`printed ${quote(text)} with no newline`);
  }
}

function wrongLength(count: number, found: string): ProtocolError {
  return new ProtocolError(
    `sent a wrong length: it announced ${plural(count, "byte")} and a newline, but ${found}`,
  );
}

export function strayLine({ line }: Reply, expected: string): ProtocolError {
  return new ProtocolError(
    `printed the stray line ${quote(line)}, expected ${expected}; ` +
      "other text belongs on standard error",
  );
}

export function quote(text: string): string {
  const cut = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text;
  return `"${escapeControls(cut)}"`;
}

/** One `offer` line: each of its methods has all of its formats and features. */
export interface Offer {
  methods: Method[];
  formats: Format[];
  features: string[];
}

/** What a bridge says about itself. */
export interface Greeting {
  name?: string;
  version?: string;
  profile?: Profile;
  levels?: number[];
  offers: Offer[];
}

/** Takes the first replies of a bridge, one with each `next`, and returns after `ready`. */
export function* readGreeting(): Generator<void, Greeting, Reply> {
  const first = yield;
  if (first.word !== MAGIC) throw strayLine(first, `"${MAGIC} ${VERSION}" first`);
  if (first.text !== VERSION) {
    throw new ProtocolError(
      `speaks version ${quote(first.text)} of the protocol, expected version ${VERSION}`,
    );
  }
  const greeting: Greeting = { offers: [] };
  for (let reply; (reply = yield).line !== "ready";) {
    const { word, text } = reply;
    if (word === "name" || word === "version") greeting[word] = text.trim() || undefined;
    else if (word === "profile") greeting.profile = readProfile(text);
    else if (word === "levels") greeting.levels = readLevels(text);
    else if (word === "offer") greeting.offers.push(readOffer(text));
    else throw strayLine(reply, "name, version, profile, levels, offer or ready");
  }
  if (greeting.offers.length === 0) throw new ProtocolError('sent "ready" before any "offer" line');
  return greeting;
}

function readProfile(text: string): Profile {
  if (PROFILES.includes(text as Profile)) return text as Profile;
  throw new ProtocolError(`named the profile ${quote(text)}, expected ${PROFILES.join(" or ")}`);
}

function readLevels(text: string): number[] {
  const [, lowest, highest] = (/^(\d\d?) (\d\d?)$/.exec(text) ?? []).map(Number);
  if (lowest <= highest) return Array.from({ length: highest - lowest + 1 }, (_, i) => lowest + i);
  throw new ProtocolError(
    `named the levels ${quote(text)}, expected the lowest and the highest, as in "levels 0 12"`,
  );
}

function readOffer(text: string): Offer {
  const words = text.trim().split(/\s+/);
  const methods = METHODS.filter((method) => words.includes(method));
  const formats = FORMATS.filter((format) => words.includes(format));
  const refuse = (problem: string) => new ProtocolError(`made the offer ${quote(text)} ${problem}`);
  if (methods.length === 0) throw refuse(`with no method, expected one of ${METHODS.join(", ")}`);
  if (formats.length === 0) throw refuse(`with no format, expected one of ${FORMATS.join(", ")}`);
  const known = new Set<string>([...allFeatures(), "interleave", "views"]);
  for (const operation of ["decompress", "compress"] as const) {
    if (methods.includes(`${operation}Steps`)) stepFeatures(operation).forEach(known.add, known);
  }
  const features = words.filter((word) => ![...methods, ...formats].some((name) => name === word));
  const unknown = features.find((word) => !known.has(word));
  if (unknown === undefined) return { methods, formats, features };
  const wholes = [...known].filter((word) => !word.includes("."));
  throw refuse(
    `with the word ${quote(unknown)}, expected a method, a format or one of ${wholes.join(", ")}`,
  );
}
