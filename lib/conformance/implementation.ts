import type { Format } from "../format/format.ts";
import type { Coder, HeaderFields, Strategy } from "./coder.ts";

/** The rules to grade by: the RFCs, or the WHATWG Compression Standard, which is stricter. */
export type Profile = "rfc" | "web";

export const PROFILES: readonly Profile[] = ["rfc", "web"];

/**
 * An option that an implementation honours in every call and format where it applies. `"header"`
 * and `"strategy"` stand for all their parts, and `"header.name"` for that one field.
 */
export type Feature =
  | "level"
  | "windowBits"
  | "dictionary"
  | "header"
  | "flush"
  | "memLevel"
  | "strategy"
  | `header.${keyof HeaderFields}`
  | `strategy.${Exclude<Strategy, "default">}`;

/**
 * Something that the API of a `Coder` has.
 *
 * - `"room"`: a step writes no more than `room` bytes.
 * - `"read"`: a decoder stops at the end of one stream or gzip member, and `read` says exactly
 *   where that is. Without it, a decoder takes all input, and goes on to later members by itself.
 * - `"errors"`: a decoder throws only for invalid data. If the input ends too early, a finishing
 *   step returns `done: false`.
 * - `"resume"`: a decoder goes on if more input comes after a finish that lacked some.
 * - `"window"`: a decoder takes `windowBits`.
 * - `"readHeader"`: a decoder has `header()`. `"readHeader.name"` stands for that one field.
 * - `"headerRoom"`: a decoder takes `headerRoom`.
 * - `"fullFlush"`: an encoder takes `flush: "full"`. The feature `"flush"` stands for `"sync"`.
 * - `"setLevel"`, `"setStrategy"`: an encoder has `setParams()`, and it takes that parameter.
 * - `"reset"`, `"bound"`: the coder has that method.
 */
export type StepFeature =
  | "room"
  | "read"
  | "errors"
  | "resume"
  | "window"
  | "readHeader"
  | `readHeader.${keyof HeaderFields}`
  | "headerRoom"
  | "fullFlush"
  | "setLevel"
  | "setStrategy"
  | "reset"
  | "bound";

export const HEADER_FIELDS: readonly (keyof HeaderFields)[] = [
  "name",
  "comment",
  "mtime",
  "os",
  "extra",
  "text",
  "headerCrc",
];

export const STRATEGIES = ["filtered", "huffmanOnly", "rle", "fixed"] as const;

/** The options that most libraries have. */
export const FEATURES = ["level", "windowBits", "dictionary", "header", "flush"] as const;

/** Every word that `Implementation.supports` takes. */
export function allFeatures(): Feature[] {
  return [
    ...FEATURES,
    "memLevel",
    "strategy",
    ...HEADER_FIELDS.map((field) => `header.${field}` as const),
    ...STRATEGIES.map((strategy) => `strategy.${strategy}` as const),
  ];
}

/** Every word that the steps of one direction take beside those. */
export function stepFeatures(operation: Operation): StepFeature[] {
  if (operation === "compress") {
    return ["room", "reset", "fullFlush", "setLevel", "setStrategy", "bound"];
  }
  const fields = HEADER_FIELDS.map((field) => `readHeader.${field}` as const);
  const header = ["readHeader", "headerRoom", ...fields] as const;
  return ["room", "reset", "read", "errors", "resume", "window", ...header];
}

export type Operation = "decompress" | "compress";

/** What the suite passes to a decoder. */
export interface DecoderOptions {
  /** One of the implementation's `formats`. */
  format: Format;
  /** A preset dictionary, for zlib and raw. */
  dictionary?: Uint8Array;
}

/** What the suite passes to an encoder. An option is present only if `supports` lists it. */
export interface EncoderOptions extends DecoderOptions {
  /** One of the implementation's `levels`: from 0, the least compression, to 9 by default. */
  level?: number;
  /**
   * From 9 to 15. No match may reach further back than 2 to this power, and a zlib header should
   * declare no larger window.
   */
  windowBits?: number;
  /** From 1, the least memory, to 9, the most. */
  memLevel?: number;
  /** How to look for matches and pick codes. */
  strategy?: Strategy;
  /** Fields of the gzip header. Those left out are the encoder's to choose. */
  header?: HeaderFields;
  /** For streams only: all the data of each chunk can be decoded once that chunk is written. */
  flush?: "sync";
}

/** What the suite passes to a decoder that takes steps. */
export interface StepDecoderOptions extends DecoderOptions {
  /** With `"window"`: from 9 to 15. The stream needs no window larger than 2 to this power. */
  windowBits?: number;
  /** With `"readHeader"`: `header()` will be called. */
  readHeader?: boolean;
  /**
   * With `"headerRoom"`: the size of the buffer for each of the name, the comment and the extra
   * field. A longer field is cut to it. Without this option, fields have up to 70,000 bytes.
   */
  headerRoom?: number;
}

/** The two ends of a stream. The web's name for this is missing from Node's types. */
export interface BytePair {
  /** Gives the output. */
  readable: ReadableStream<Uint8Array>;
  /** Takes the input. */
  writable: WritableStream<Uint8Array<ArrayBuffer>>;
}

/** One direction of a codec, driven step by step. */
export interface Steps<Options> {
  /**
   * What its API has, beside the implementation's own `supports`. Give a list for each format
   * where they differ: a format that is left out has no steps.
   */
  supports?:
    | readonly (Feature | StepFeature)[]
    | { readonly [format in Format]?: readonly (Feature | StepFeature)[] };
  /** Opens a coder for one stream. Several may be open at once. */
  open(options: Options): Coder | Promise<Coder>;
}

/**
 * A codec to grade. It needs at least one way to decompress or compress, and rejects data by
 * throwing or by erroring its stream. To report anything worse, it throws a `Breakdown`.
 */
export interface Implementation {
  /** What reports call it. */
  name: string;
  /** The formats that it offers. */
  formats: readonly Format[];
  /** The rules to grade it by. The default is `"rfc"`. */
  profile?: Profile;
  /** The options that it honours. The default is none. */
  supports?: readonly Feature[];
  /** The levels that it has, if it supports `"level"`. The default is 0 to 9. */
  levels?: readonly number[];
  /** Decodes all of `data`. */
  decompress?(
    data: Uint8Array<ArrayBuffer>,
    options: DecoderOptions,
  ): Uint8Array | Promise<Uint8Array>;
  /** Encodes all of `data`. */
  compress?(
    data: Uint8Array<ArrayBuffer>,
    options: EncoderOptions,
  ): Uint8Array | Promise<Uint8Array>;
  /** Opens a stream that decodes. */
  decompressStream?(
    options: DecoderOptions,
  ): BytePair;
  /** Opens a stream that encodes. */
  compressStream?(
    options: EncoderOptions,
  ): BytePair;
  /** Decodes step by step. */
  decompressSteps?: Steps<StepDecoderOptions>;
  /** Encodes step by step. */
  compressSteps?: Steps<Omit<EncoderOptions, "flush">>;
}

export function profileOf(implementation: Pick<Implementation, "profile">): Profile {
  return implementation.profile ?? "rfc";
}

/** The levels that the suite may ask for, where `"level"` is supported. */
export function levelsOf({ levels }: Pick<Implementation, "levels">): readonly number[] {
  return levels ?? [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
}

/** All that the steps of one direction support in `format`, or undefined if there are no steps. */
export function stepSupport(
  implementation: Implementation,
  { operation, format }: { operation: Operation; format: Format },
): (Feature | StepFeature)[] | undefined {
  const steps = implementation[`${operation}Steps`];
  if (!steps) return undefined;
  const { supports = [] } = steps;
  const own = isList(supports) ? supports : supports[format];
  return own && [...implementation.supports ?? [], ...own];
}

function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

/** Whether `supports` lists `feature`, or the whole that it is a part of. */
export function hasFeature(supports: readonly string[], feature: string): boolean {
  return supports.includes(feature) || supports.includes(feature.split(".")[0]);
}
