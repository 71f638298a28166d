// The words in which the files under cases/ describe a case.
import type {
  Area,
  Call,
  Case,
  Expectation,
  Recipe,
} from "../../../../lib/conformance/corpus/case.ts";
import {
  EXPECTATIONS,
  MAY_ACCEPT_OR_REJECT,
  SHOULD_ACCEPT,
} from "../../../../lib/conformance/corpus/expectations.ts";
import type { Format } from "../../../../lib/format/format.ts";

/** Like `Call`, but plain bytes may stand wherever a recipe does. */
type Loose<T> = { [Key in keyof T]: LooseValue<T[Key]> };
type LooseValue<T> = Recipe extends T ? Recipe | Uint8Array : T extends number[] ? T : Loose<T>;

/** One call. An assembled `Stream` is one as it stands. */
export interface Subject extends Loose<Omit<Call, "input" | "output" | "stopOutput" | "frames">> {
  name?: string;
  /** The version of the corpus that added it to an older case. */
  since?: string;
  /** What a decoder is given. */
  bytes?: Recipe | Uint8Array;
  /** What a decoder gives, or what an encoder is given. */
  data: Recipe | Uint8Array;
  /** What a decoder gives if it stops at the end of the first stream. */
  stopData?: Recipe | Uint8Array;
  dictionary?: Uint8Array;
}

export interface Draft extends
  Pick<
    Case,
    | "purpose"
    | "operation"
    | "examine"
    | "huge"
    | "producer"
    | "since"
    | "changed"
    | "once"
    | "sweep"
  > {
  name: string;
  subjects: Subject[];
  rfc: Expectation;
  web: Expectation;
  section?: string;
  formats?: Format[];
  /** Runs through streams only, also where it names no chunks. */
  stream?: boolean;
}

/** `once` and `sweep` are for the cases that do not set them. */
export interface Topic extends Pick<Case, "once" | "sweep"> {
  area: Area;
  /** The start of each id. Its first part is the format, or `deflate` for all of them. */
  prefix: string;
  /** The section of the cases that name none. */
  section: string;
  /** The version of the corpus that added the cases that name none. The default is the first. */
  since?: string;
  drafts: Draft[];
}

/** Where each RFC says how a stream ends. */
export const ENDING = { gzip: "RFC 1952 2.2", zlib: "RFC 1950 2.2", raw: "RFC 1951 3.2.3" };

/** The web has to ignore what a name or a comment holds, so there these stay `must`. */
export const CONTROL_BYTES: Partial<Draft> = {
  rfc: MAY_ACCEPT_OR_REJECT,
  changed: {
    version: "2.0.0",
    why: "RFC 1952 asks for Latin-1 characters in a name or a comment, and control bytes are none.",
  },
};
/** For a name or a comment of more than 255 bytes, the longest file name on most systems. */
export const LONG_TEXT: Partial<Draft> = {
  rfc: SHOULD_ACCEPT,
  changed: {
    version: "2.0.0",
    why: "RFC 1952 sets no limit on a name or a comment, but codecs limit them on purpose.",
  },
};
/** For an OS or XFL byte that RFC 1952 does not list. The web has to ignore both. */
export const UNLISTED_VALUE: Partial<Draft> = {
  rfc: SHOULD_ACCEPT,
  section: "RFC 1952 2.3.1.2",
  changed: { version: "2.0.0", why: "RFC 1952 does not list these values." },
};

export function topic(heading: Omit<Topic, "drafts">, drafts: (Draft | Draft[])[]): Topic {
  return { ...heading, drafts: drafts.flat() };
}

function kind({ rfc, web }: Case["expect"], operation: Case["operation"] = "decompress") {
  return (
    name: string,
    purpose: string,
    subjects: Subject | Subject[],
    more?: Partial<Draft>,
  ): Draft => (
    { name, purpose, subjects: [subjects].flat(), operation, rfc, web, ...more }
  );
}

// One word for each kind of input. `EXPECTATIONS` says what each means.
export const valid = kind(EXPECTATIONS.valid);
export const validOffWeb = kind(EXPECTATIONS.validOffWeb);
export const forbidden = kind(EXPECTATIONS.forbidden);
export const invalid = kind(EXPECTATIONS.invalid);
export const doubtful = kind(EXPECTATIONS.doubtful);
export const trailing = kind(EXPECTATIONS.trailing);
export const continued = kind(EXPECTATIONS.continued);
export const encodes = kind(EXPECTATIONS.valid, "compress");

/** Asks the same in both profiles. */
export function always(expectation: Expectation): Partial<Draft> {
  return { rfc: expectation, web: expectation };
}

/** One subject for each of `values`, named by `label` and the value. */
export function sweep<T>(
  label: string,
  values: readonly T[],
  make: (value: T) => Subject,
): Subject[] {
  return values.map((value) => ({ ...make(value), name: `${label} ${value}` }));
}

/** Subjects by name. */
export function variants(subjects: Record<string, Subject>): Subject[] {
  return Object.entries(subjects).map(([name, subject]) => ({ ...subject, name }));
}
