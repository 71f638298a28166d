import { describeValue } from "../../format/bytes.ts";
import type { Case, Corpus } from "./case.ts";

/** Each version of the corpus, oldest first, with the release of flatecheck that brought it. */
export const CORPUS_VERSIONS = [
  { version: "1.0.0", release: "0.1.0" },
  { version: "2.0.0", release: "0.2.0" },
] as const;

/**
 * Loads every case. It needs no permission, and each call gives a copy of its own.
 *
 * @returns The corpus, as corpus/README.md describes it.
 *
 * @example
 * ```ts
 * import { loadCorpus } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const { cases } = await loadCorpus();
 * const reserved = cases.find(({ id }) => id === "gzip/header/reserved-bit-5");
 * assertEquals(reserved?.expect.rfc, { level: "must", allow: ["reject"] });
 * ```
 */
export async function loadCorpus(): Promise<Corpus> {
  return structuredClone(await sharedCorpus());
}

/** The corpus itself, for callers that leave it unchanged. */
export async function sharedCorpus(): Promise<Corpus> {
  const { default: corpus } = await import("../../../corpus/cases.json", {
    with: { type: "json" },
  });
  return corpus as unknown as Corpus;
}

/** The full version that `pin` names, as `"1"` names `1.0.0`. Without a pin it is the latest. */
export function corpusVersionOf(pin?: string): string {
  if (pin === undefined) return CORPUS_VERSIONS.at(-1)!.version;
  const found = typeof pin === "string" &&
    CORPUS_VERSIONS.find(({ version }) => [pin, `${pin}.0`, `${pin}.0.0`].includes(version));
  if (found) return found.version;
  const known = CORPUS_VERSIONS.map(({ version, release }) =>
    `${version} (the corpus of flatecheck ${release})`
  );
  const message = `Cannot pin the corpus: got ${describeValue(pin)}, expected ${
    known.join(" or ")
  }`;
  throw typeof pin === "string" ? new RangeError(message) : new TypeError(message);
}

/** Whether the corpus version `version` came after `other`. */
export function isLater(version: string | undefined, other: string): boolean {
  const [at, otherAt] = [version, other].map((wanted) =>
    CORPUS_VERSIONS.findIndex((known) => known.version === wanted)
  );
  return at > otherAt;
}

/**
 * `testCase` without the calls that came after `version`, or undefined if the case itself did. It
 * keeps today's verdict, since a verdict only ever becomes milder.
 */
export function caseAsOf(testCase: Case, version: string): Case | undefined {
  if (version === corpusVersionOf()) return testCase;
  if (isLater(testCase.since, version)) return undefined;
  const variants = testCase.variants?.filter(({ since }) => !isLater(since, version));
  return { ...testCase, variants, pinned: version };
}
