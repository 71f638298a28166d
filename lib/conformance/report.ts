/** How firmly a specification asks for a behaviour. A `may` case allows several. */
export type Level = "must" | "should" | "may";

/** What stands behind a verdict. */
export interface Basis {
  /** An RFC, the WHATWG Compression Standard, the library's documented API, or our contract. */
  kind: "rfc" | "whatwg" | "api" | "contract";
  /** Which part of it, such as `RFC 1952 2.3.1` or `library API: reset`. */
  section: string;
}

/** The verdict on one case. */
export interface Result {
  /** The id of the case. */
  id: string;
  /** The level of the case under the implementation's profile. */
  level: Level;
  /** A `may` case gives `note` where the others give `pass`. */
  outcome: "pass" | "fail" | "note" | "skip";
  /** Why it failed. */
  reason?: "wrong_output" | "rejected_valid" | "accepted_invalid" | "crash" | "timeout";
  /** What happened, or what a skipped case needs. It may quote the implementation. */
  detail?: string;
  /** The name of the first variant that failed, where a case has several. */
  variant?: string;
  /** What a failure rests on. */
  basis?: Basis;
  /** Set on a failure that left the data right: the output was valid, but not as it was asked for. */
  mild?: boolean;
  /**
   * Set on a failure where the case allows a rejection, but the implementation does not accept
   * valid data either. Nothing excuses it.
   */
  unproven?: boolean;
  /** What a skipped case needs. */
  lacks?: {
    /** A format, a function of `Implementation`, a word for `supports`, or one of `levels`. */
    kind: "format" | "function" | "feature" | "level";
    /** Any one of these would do. */
    anyOf: string[];
  };
  /** What an encoder chose for itself, in the cases that record it. */
  observed?: {
    /** The OS byte of a gzip header. */
    os?: number;
    /** The XFL byte of a gzip header. */
    xfl?: number;
    /** The MTIME of a gzip header. */
    mtime?: number;
    /** The whole gzip or zlib header, in hex. */
    header?: string;
    /** The length and CRC-32 of the DEFLATE data: equal for encoders that write the same bytes. */
    fingerprint?: string;
  };
}

export type Reason = NonNullable<Result["reason"]>;

/** A result that does not yet name its case. */
export type Verdict = Omit<Result, "id" | "level">;

/** Whether a failure is none of a crash, a hang, wrong data and a target that accepts nothing. */
export function isHarmless({ reason, mild, unproven }: Verdict): boolean {
  return !unproven &&
    (mild === true || reason === "rejected_valid" || reason === "accepted_invalid");
}

/** The verdicts on one implementation. */
export interface Report {
  /** The name of the implementation. */
  implementation: string;
  /** The version of the corpus that graded it. */
  corpusVersion: string;
  /** The rules that it was graded by: `"rfc"` or `"web"`. */
  profile: string;
  /** One result for each case that ran or was skipped, in the order of the corpus. */
  results: Result[];
}
