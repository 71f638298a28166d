// What stands behind a verdict. Only some verdicts rest on a specification, and a report says which.
import type { Profile } from "../implementation.ts";
import type { Basis, Result } from "../report.ts";
import type { SuiteCase } from "./suite_case.ts";

/** What flatecheck asks where no specification describes a call. */
export const CONTRACT = {
  chunks: "flatecheck contract: chunks",
  reusedChunks: "flatecheck contract: reused chunks",
  views: "flatecheck contract: views",
  input: "flatecheck contract: input",
  separateCalls: "flatecheck contract: separate calls",
  results: "flatecheck contract: results",
  effect: "flatecheck contract: options",
  completeCodes: "flatecheck contract: complete codes",
  checksums: "flatecheck contract: checksums",
  answers: "flatecheck contract: answers",
  validData: "flatecheck contract: valid data",
  speed: "flatecheck contract: speed",
} as const;

/** What a library promises in its own documentation, if its adapter declares the feature. */
export const API = {
  calls: "library API: calls",
  window: "library API: window",
  header: "library API: header",
  options: "library API: options",
  room: "library API: room",
  finish: "library API: finish",
  read: "library API: bytes read",
  flush: "library API: flush",
  reset: "library API: reset",
  errors: "library API: errors",
  bound: "library API: bound",
} as const;

type Rule = typeof CONTRACT[keyof typeof CONTRACT] | typeof API[keyof typeof API];

/** The sentence of each rule. */
export const RULES: Record<Rule, string> = {
  "flatecheck contract: chunks": "How the input is cut into chunks does not change the data.",
  "flatecheck contract: reused chunks": "A chunk may be reused once its write has resolved.",
  "flatecheck contract: views": "Only the bytes of a view count, not the rest of its buffer.",
  "flatecheck contract: input": "The arrays that a call is given stay unchanged.",
  "flatecheck contract: separate calls": "One call or stream does not affect another.",
  "flatecheck contract: results": "A result stays unchanged after later calls.",
  "flatecheck contract: options": "An option that is declared has an effect.",
  "flatecheck contract: complete codes":
    "Huffman codes are complete. RFC 1951 does not demand it, but zlib refuses other codes.",
  "flatecheck contract: checksums":
    "A wrong CRC or length in a gzip member is reported. RFC 1952 2.3.1.2 lets a decoder skip the check.",
  "flatecheck contract: answers":
    "On any input, a call ends with bytes or with an error. It does not crash or run for ever.",
  "flatecheck contract: valid data":
    "A rejection counts only if the same function accepts valid data.",
  "flatecheck contract: speed": "Time grows in proportion to the size of the data.",
  "library API: calls": "A call stays within its buffers and reports truly what it did.",
  "library API: window": "A coder works within the window that it is given.",
  "library API: header": "The header fields that are written or reported are the true ones.",
  "library API: options": "Every level, strategy and memory level gives a valid stream.",
  "library API: room": "The room for output does not change the data.",
  "library API: finish": "A finish may carry data, and is repeated until the stream has ended.",
  "library API: bytes read": "A decoder reads its stream to the last byte, and no further.",
  "library API: flush":
    "A flush delivers all earlier input. After a full flush, decoding can start afresh.",
  "library API: reset": "After a reset, a coder behaves like a new one.",
  "library API: errors": "Input that ends too early is told apart from invalid input.",
  "library API: bound": "The output of a single finishing call fits in the bound.",
};

export const WEB_STANDARD = "WHATWG Compression";
const WEB_ANCHORS: Record<string, string> = {
  3: "supported-formats",
  4: "compression-stream",
  5: "decompression-stream",
};

/** The section or the rule that a case rests on under `profile`. */
export function sectionOf(testCase: SuiteCase, profile: Profile): string {
  if (profile === "rfc" || testCase.operation === "measure") return testCase.section;
  return testCase.webSection ?? testCase.section;
}

/** What a rejection rests on. The section that defines gzip's checksums asks nobody to verify them. */
export function rejectionBasis(section: string): string {
  return section === "RFC 1952 2.3.1" ? CONTRACT.checksums : section;
}

export function basisAt(section: string): Basis {
  if (section.startsWith("RFC")) return { kind: "rfc", section };
  if (section.startsWith(WEB_STANDARD)) return { kind: "whatwg", section };
  return { kind: section.startsWith("library API") ? "api" : "contract", section };
}

/** What a case rests on, or a failure of it. A crash, for one, breaks another rule than its case. */
export function basisOf(testCase: SuiteCase, profile: Profile, result?: Result): Basis {
  return result?.basis ?? basisAt(sectionOf(testCase, profile));
}

/** The sentence of `section`, if it is a rule and not part of a published specification. */
export function ruleOf(section: string): string | undefined {
  return Object.hasOwn(RULES, section) ? RULES[section as Rule] : undefined;
}

/** Where to read `section`, if it is part of a published specification. */
export function sectionUrl(section: string): string | undefined {
  const rfc = /^RFC (\d+) (\d+)[\d.]*$/.exec(section);
  // These old RFCs have anchors for their top-level sections only.
  if (rfc) return `https://www.rfc-editor.org/rfc/rfc${rfc[1]}#section-${rfc[2]}`;
  const anchor = section.startsWith(WEB_STANDARD) &&
    WEB_ANCHORS[section.slice(WEB_STANDARD.length + 1)];
  return anchor ? `https://compression.spec.whatwg.org/#${anchor}` : undefined;
}
