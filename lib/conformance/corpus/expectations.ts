// What each profile asks for each kind of input. The corpus and the fuzzer both judge by this.
import type { Case, Expectation } from "./case.ts";

export const MUST_ACCEPT: Expectation = { level: "must", allow: ["accept"] };
export const SHOULD_ACCEPT: Expectation = { level: "should", allow: ["accept"] };
export const MUST_REJECT: Expectation = { level: "must", allow: ["reject"] };
export const MAY_ACCEPT_OR_REJECT: Expectation = { level: "may", allow: ["accept", "reject"] };
/** The data has to be right, and the way in which it comes is recorded. */
export const NOTED: Expectation = { level: "may", allow: ["accept"] };

export const EXPECTATIONS = {
  /** A stream that every decoder must decode, or data that every encoder must encode. */
  valid: { rfc: MUST_ACCEPT, web: MUST_ACCEPT },
  /** A stream that the RFCs make every decoder decode, and that the web does not allow. */
  validOffWeb: { rfc: MUST_ACCEPT, web: MUST_REJECT },
  /** A stream with a fault that the RFCs tell every decoder to find. */
  forbidden: { rfc: MUST_REJECT, web: MUST_REJECT },
  /** A stream with a fault that the RFCs do not tell a decoder to look for. The web does. */
  invalid: { rfc: { level: "should", allow: ["reject"] }, web: MUST_REJECT },
  /** A stream that the specifications neither plainly allow nor forbid. */
  doubtful: { rfc: MAY_ACCEPT_OR_REJECT, web: MAY_ACCEPT_OR_REJECT },
  /** A stream with bytes after its end that cannot be decoded. */
  trailing: { rfc: { level: "may", allow: ["stop", "reject"] }, web: MUST_REJECT },
  /** A stream with bytes after its end that a decoder might go on to decode. */
  continued: { rfc: { level: "may", allow: ["accept", "stop", "reject"] }, web: MUST_REJECT },
} satisfies Record<string, Case["expect"]>;
