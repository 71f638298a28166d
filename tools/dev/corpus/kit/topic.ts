// The words in which the files under cases/ describe a case.
import type {
  Area,
  Call,
  Case,
  Expectation,
  Recipe,
} from "../../../../lib/conformance/corpus/case.ts";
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

export const MUST_ACCEPT: Expectation = { level: "must", allow: ["accept"] };
export const SHOULD_ACCEPT: Expectation = { level: "should", allow: ["accept"] };
export const MUST_REJECT: Expectation = { level: "must", allow: ["reject"] };
const SHOULD_REJECT: Expectation = { level: "should", allow: ["reject"] };
export const MAY_ACCEPT_OR_REJECT: Expectation = { level: "may", allow: ["accept", "reject"] };
const MAY_STOP_OR_REJECT: Expectation = { level: "may", allow: ["stop", "reject"] };
const MAY_GO_ON: Expectation = { level: "may", allow: ["accept", "stop", "reject"] };
/** The data has to be right, and the way in which it comes is recorded. */
export const NOTED: Expectation = { level: "may", allow: ["accept"] };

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

export function topic(heading: Omit<Topic, "drafts">, drafts: (Draft | Draft[])[]): Topic {
  return { ...heading, drafts: drafts.flat() };
}

function kind(rfc: Expectation, web: Expectation, operation: Case["operation"] = "decompress") {
  return (
    name: string,
    purpose: string,
    subjects: Subject | Subject[],
    more?: Partial<Draft>,
  ): Draft => (
    { name, purpose, subjects: [subjects].flat(), operation, rfc, web, ...more }
  );
}

/** A stream that every decoder must decode. */
export const valid = kind(MUST_ACCEPT, MUST_ACCEPT);
/** A stream that the RFCs make every decoder decode, and that the web does not allow. */
export const validOffWeb = kind(MUST_ACCEPT, MUST_REJECT);
/** A stream with a fault that the RFCs tell every decoder to find. */
export const forbidden = kind(MUST_REJECT, MUST_REJECT);
/** A stream with a fault that the RFCs do not tell a decoder to look for. The web does. */
export const invalid = kind(SHOULD_REJECT, MUST_REJECT);
/** A stream that the specifications neither plainly allow nor forbid. */
export const doubtful = kind(MAY_ACCEPT_OR_REJECT, MAY_ACCEPT_OR_REJECT);
/** A stream with bytes after its end that cannot be decoded. */
export const trailing = kind(MAY_STOP_OR_REJECT, MUST_REJECT);
/** A stream with bytes after its end that a decoder might go on to decode. */
export const continued = kind(MAY_GO_ON, MUST_REJECT);
/** Data that every encoder must encode. */
export const encodes = kind(MUST_ACCEPT, MUST_ACCEPT, "compress");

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
