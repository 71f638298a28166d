// The shape of corpus/cases.json, which corpus/README.md describes for other languages.
import type { Format } from "../../format/format.ts";
import type { EncoderOptions, Feature, Profile } from "../implementation.ts";
import type { Level } from "../report.ts";

/** Bytes, or how to make them. A string is hex, and an array joins its parts. */
export type Recipe =
  | string
  | Recipe[]
  | { text: string }
  | { repeat: Recipe; length: number }
  | { random: number; length: number }
  | { words: string; seed: number; length: number };

/** One call that a case makes, and what it should give. */
export interface Call {
  /** What the implementation is given. */
  input?: Recipe;
  /** What a decoder that accepts the input gives. */
  output?: Recipe;
  /** What a decoder gives if it stops before the bytes that follow the end. */
  stopOutput?: Recipe;
  /** The bytes before and after a raw `input` that make it a stream of another format. */
  frames?: Partial<Record<Format, [Recipe, Recipe]>>;
  /** The options to pass, with bytes as recipes. */
  options?: Pick<EncoderOptions, "level" | "windowBits" | "flush"> & {
    /** A preset dictionary. */
    dictionary?: Recipe;
    /** Fields of the gzip header. */
    header?: Omit<NonNullable<EncoderOptions["header"]>, "extra"> & {
      /** The extra field. */
      extra?: Recipe;
    };
  };
  /** The sizes of the chunks to write to a stream, repeated until the input is used up. */
  chunks?: number[];
  /** Every array passed is a view, with these bytes around it in its buffer. */
  view?: {
    /** The bytes before the view. */
    before: Recipe;
    /** The bytes after the view. */
    after: Recipe;
    /** The kind of buffer, if it is not a plain one. */
    buffer?: "shared" | "resizable";
  };
  /** Each chunk is overwritten once its write has resolved. */
  overwrite?: boolean;
  /** A second call, which is not judged and must not affect this one. */
  other?: Pick<Call, "input" | "options"> & {
    /** When it is made. With `"during"`, two streams take their chunks in turns. */
    when: "before" | "during" | "after";
  };
  /** An encoder's output must be smaller than the one that it writes with these options. */
  smallerThan?: Call["options"];
}

/** One case of the corpus. The fields of `Call` are those that all its variants share. */
export interface Case extends Call {
  /** A name that never changes, such as `gzip/header/reserved-bit-5`. */
  id: string;
  /** The row of the scoreboard that it counts towards. */
  area: string;
  /** One sentence on what it tests. */
  purpose: string;
  /** The section that it rests on, such as `RFC 1952 2.3.1`. */
  section: string;
  /** What the implementation is asked to do. */
  operation: "decompress" | "compress";
  /** It runs in each of these that the implementation offers. */
  formats: Format[];
  /** What else the implementation has to offer. */
  needs?: (Feature | "stream")[];
  /** It runs only on request, and only as a stream. */
  huge?: boolean;
  /** What each profile asks for. */
  expect: Record<Profile, {
    /** How firmly. */
    level: Level;
    /** The behaviours that do not fail. */
    allow: ("accept" | "stop" | "reject")[];
  }>;
  /** Something more to check or record, which corpus/README.md defines. */
  examine?:
    | "header"
    | "fingerprint"
    | "complete-codes"
    | "declared-window"
    | "any-header"
    | "arrival"
    | "piece-size";
  /** For input that a real tool wrote. */
  producer?: {
    /** Its name. */
    tool: string;
    /** Its version. */
    version: string;
    /** The shell line, run in a folder that holds the data as `sample.txt`. */
    command: string;
  };
  /** The calls of a sweep. Each replaces the fields of the case that it has. */
  variants?: (Call & {
    /** What sets it apart. */
    name: string;
  })[];
}

export type Expectation = Case["expect"][Profile];
export type Behaviour = Expectation["allow"][number];

/** Every case, as `loadCorpus` gives it. */
export interface Corpus {
  /** The version of this shape. */
  formatVersion: number;
  /** The version of the cases. */
  version: string;
  /** The cases, huge ones included. */
  cases: Case[];
}

/** The rows of the scoreboard, in order. */
export const AREAS = [
  "gzip header",
  "platforms",
  "zlib",
  "deflate",
  "trailers",
  "concatenation",
  "empty and large",
  "streams",
  "typed arrays",
  "encoders",
  "real producers",
  "huge",
  "throughput",
] as const;

export type Area = typeof AREAS[number];
