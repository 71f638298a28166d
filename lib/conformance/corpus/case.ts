// The shape of corpus/cases.json, which corpus/README.md describes for other languages.
import type { Format } from "../../format/format.ts";
import type { Strategy } from "../coder.ts";
import type { EncoderOptions, Feature, Profile, StepFeature } from "../implementation.ts";
import type { Level } from "../report.ts";

/** Bytes, or how to make them. A string is hex, and an array joins its parts. */
export type Recipe =
  | string
  | Recipe[]
  | { text: string }
  | { repeat: Recipe; length: number }
  | { random: number; length: number }
  | { words: string; seed: number; length: number }
  | { unmatched: number; seed: number; length: number }
  | {
    copies: [number, number];
    distances: [number, number];
    literals: number;
    seed: number;
    length: number;
  };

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
  options?: Pick<EncoderOptions, "level" | "windowBits" | "memLevel" | "strategy" | "flush"> & {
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
  /** The input is cut short, so that an encoder's output has each size in this range in turn. */
  tune?: {
    /** The smallest size. */
    from: number;
    /** The largest size. */
    to: number;
  };
  /** How to drive a coder, in a case that needs `"steps"`. */
  steps?: StepPlan;
}

/** What a call does with a `Coder` beyond giving it all chunks and finishing, and what it checks. */
export interface StepPlan {
  /** The room of each step, repeated for as long as needed. The default is 64 KiB. */
  rooms?: number[];
  /** An encoder's first room is the size that it writes in ample room, plus this many bytes. */
  roomBySize?: number;
  /** The next chunk comes as soon as one is read, even if output is still waiting for room. */
  hasty?: boolean;
  /** The last chunk comes with the finish, and not before it. */
  finishWithData?: boolean;
  /** A decoder is given every chunk with a finish, as if it were the last. */
  finishEach?: boolean;
  /** What to do to an encoder on the way, in order. */
  events?: {
    /** How many bytes of input come before it. A chunk is cut there. */
    at: number;
    /** Flush, in a step without input. */
    flush?: "sync" | "full";
    /** The flush comes with the chunk that ends at `at` instead. */
    withData?: boolean;
    /** Change to this level. */
    level?: number;
    /** Change to this strategy. */
    strategy?: Strategy;
  }[];
  /** Streams that the coder is given first, with a reset after each. They are not judged. */
  earlier?: {
    /** Its input, in one chunk. */
    input: Recipe;
    /** How it ends. Without this, the stream is left open. */
    flush?: "sync" | "finish";
    /** Make only one step, with this room, so that output is left waiting. */
    room?: number;
  }[];
  /** A decoder's window. */
  windowBits?: number;
  /** A decoder has to end having read exactly this many bytes. No later member is decoded. */
  end?: number;
  /** The header that a decoder has to report. A field that is left out is empty, 0 or false. */
  header?: NonNullable<Call["options"]>["header"];
  /** The size of a decoder's buffer for each field of the header. */
  headerRoom?: number;
  /** What a decoder has to say of the input: that it needs more, or that it is invalid. */
  error?: "truncated" | "invalid";
  /** An encoder has to finish in one step, whose room is its own bound. */
  bound?: boolean;
}

/** One case of the corpus. The fields of `Call` are those that all its variants share. */
export interface Case extends Call {
  /** A name that never changes, such as `gzip/header/reserved-bit-5`. */
  id: string;
  /** The row of the scoreboard that it counts towards. */
  area: string;
  /** One sentence on what it tests. */
  purpose: string;
  /**
   * What it rests on: a section such as `RFC 1952 2.3.1`, or a rule such as `library API: reset` or
   * `flatecheck contract: chunks`.
   */
  section: string;
  /** What it rests on under the web profile, if that is something else. */
  webSection?: string;
  /** The version of the corpus that added it. The default is `1.0.0`. */
  since?: string;
  /** Set if its verdict was once stricter. */
  changed?: {
    /** The version of the corpus that changed it. */
    version: string;
    /** The reason, as a sentence. */
    why: string;
  };
  /** Set by a selection that pins an earlier corpus: the version whose calls it is limited to. */
  pinned?: string;
  /** What the implementation is asked to do. */
  operation: "decompress" | "compress";
  /** It runs in each of these that the implementation offers. */
  formats: Format[];
  /** What else the implementation has to offer. A variant also needs what its own fields use. */
  needs?: (Feature | StepFeature | "stream" | "steps")[];
  /** Each variant runs only once. The formats and the functions that are offered take turns. */
  once?: boolean;
  /** Each variant also runs once at each level that the encoder declares. */
  sweep?: "levels";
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
    | "strategy"
    | "sync-marker"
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
    /** The version of the corpus that added it, if that is later than the case's. */
    since?: string;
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
  "steps",
  "huge",
  "throughput",
] as const;

export type Area = typeof AREAS[number];
