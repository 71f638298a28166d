// A list of the cases that an implementation is known to fail: one id or glob a line.
import { describeValue } from "../../format/bytes.ts";
import type { Case } from "../corpus/case.ts";
import { isLater } from "../corpus/load_corpus.ts";
import type { SuiteCase } from "../corpus/suite_case.ts";
import type { Profile } from "../implementation.ts";
import { isHarmless, type Result } from "../report.ts";
import { matchesGlob } from "./select_cases.ts";

const VERSION = 1;
const VERSION_LINE = /^#\s*flatecheck known failures\W+version\s+(\d+)/i;
const LINE_END = /\r*\n|[\r\u0085\u2028\u2029]/;
/** The cases that run only on request. */
const OPTIONAL = /^(huge|throughput)\//;

interface Line {
  text: string;
  entry: string;
  comment: string;
}

export interface StaleEntry {
  entry: string;
  /** Continues a sentence that begins with the entry. */
  problem: string;
  /** It passes because of a corpus later than the pinned one, so it does not fail the run. */
  excused?: boolean;
}

function parseLines(text: string, name = "known failures"): Line[] {
  return text.split(LINE_END).map((text, index) => {
    const hash = text.includes("#") ? text.indexOf("#") : text.length;
    const comment = text.slice(hash).trim();
    // Editors leave invisible characters behind, and DOS ends a file with Ctrl-Z.
    // deno-lint-ignore no-control-regex
    const entry = text.slice(0, hash).replace(/[\p{Cf}\x1a]/gu, "").trim();
    const refuse = (problem: string) =>
      new SyntaxError(`Cannot read ${name}: line ${index + 1} ${problem}`);
    const version = Number(VERSION_LINE.exec(comment)?.[1] ?? VERSION);
    if (version > VERSION) throw refuse(`says version ${version}, expected ${VERSION} at most`);
    if (!/^[\w./*?-]*$/.test(entry)) {
      throw refuse(
        `is ${describeValue(entry)}, expected one case id or glob, and # before a comment`,
      );
    }
    return { text, entry, comment };
  });
}

/** The entries of a list, however its file was saved. `name` is what errors call it. */
export function parseKnownFailures(source: Uint8Array | string, name?: string): string[] {
  return parseLines(decodeTextFile(source), name).map(({ entry }) => entry).filter(Boolean);
}

export function isKnownFailure(entries: readonly string[], id: string): boolean {
  return entries.some((entry) => matchesGlob(id, entry));
}

/** Why a failure does not fail the run. */
export type Excuse = "known failure" | "must only";

/** The excuse for `result`, if it is a failure and has one. */
export function excuseFor(
  result: Result,
  { entries, mustOnly }: { entries: readonly string[]; mustOnly?: boolean },
): Excuse | undefined {
  if (result.outcome !== "fail" || result.unproven) return undefined;
  if (isKnownFailure(entries, result.id)) return "known failure";
  return mustOnly && result.level === "should" && isHarmless(result) ? "must only" : undefined;
}

/**
 * Says why an entry passes, where that is because the corpus allows more than it did. `cases` are
 * those that were selected for the run.
 */
export function explainStale(
  stale: readonly StaleEntry[],
  { cases, profile }: { cases: readonly SuiteCase[]; profile: Profile },
): StaleEntry[] {
  return stale.map(({ entry, problem }) => {
    const relaxed = cases.find((testCase): testCase is Case =>
      testCase.operation !== "measure" && testCase.changed !== undefined &&
      testCase.expect[profile].level === "may" && matchesGlob(testCase.id, entry)
    );
    if (!relaxed) return { entry, problem };
    const { id, pinned } = relaxed;
    const { version, why } = relaxed.changed!;
    return {
      entry,
      problem: `${problem}: since corpus ${version}, a decoder may reject ${
        id === entry ? "it" : id
      }. ${why.replace(/\.$/, "")}`,
      excused: pinned !== undefined && isLater(version, pinned),
    };
  });
}

/**
 * Finds the failed ids that `entries` list, and the entries that should go. `allIds` names every
 * case that exists: an entry is not said to pass while some of its cases have not run.
 */
export function checkKnownFailures(
  entries: readonly string[],
  results: readonly Result[],
  allIds: readonly string[],
): { known: Set<string>; stale: StaleEntry[] } {
  const idsWith = (...outcomes: Result["outcome"][]) =>
    new Set(results.filter(({ outcome }) => outcomes.includes(outcome)).map(({ id }) => id));
  const [failed, passed, skipped] = [idsWith("fail"), idsWith("pass", "note"), idsWith("skip")];
  const known = new Set<string>();
  const stale: StaleEntry[] = [];
  for (const entry of new Set(entries)) {
    const ids = allIds.filter((id) => matchesGlob(id, entry));
    const failing = ids.filter((id) => failed.has(id));
    failing.forEach((id) => known.add(id));
    const usual = ids.filter((id) => !OPTIONAL.test(id));
    const allRan = (usual.length > 0 ? usual : ids).every((id) =>
      passed.has(id) || skipped.has(id)
    );
    if (ids.length === 0) stale.push({ entry, problem: "matches no case" });
    else if (failing.length === 0 && allRan && ids.some((id) => passed.has(id))) {
      stale.push({ entry, problem: "now passes" });
    }
  }
  return { known, stale };
}

/** The list without its stale entries and with every new failure. All its comments stay. */
export function updateKnownFailures(
  source: Uint8Array | string,
  results: readonly Result[],
  allIds: readonly string[],
): string {
  const text = decodeTextFile(source);
  const lines = text.trim() === "" ? [] : parseLines(text.trimEnd());
  const entries = lines.map(({ entry }) => entry).filter(Boolean);
  const { known, stale } = checkKnownFailures(entries, results, allIds);
  const gone = new Set(stale.map(({ entry }) => entry));
  const kept = lines.flatMap((line) => gone.has(line.entry) ? line.comment || [] : line.text);
  const added = results.filter(({ id, outcome, unproven }) =>
    outcome === "fail" && !unproven && !known.has(id)
  );
  const versioned = lines.some(({ comment }) => VERSION_LINE.test(comment));
  return [
    ...(versioned ? [] : [`# flatecheck known failures, version ${VERSION}`]),
    ...kept,
    ...new Set(added.map(({ id }) => id)),
    "",
  ].join(text.includes("\r\n") ? "\r\n" : "\n");
}

/** Reads a file that is mostly ASCII, saved as UTF-8, UTF-16, UTF-32 or a Windows code page. */
export function decodeTextFile(source: Uint8Array | string): string {
  return (typeof source === "string" ? source : decode(source)).replace(/^\ufeff+/, "");
}

function decode(bytes: Uint8Array): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // The first character is a byte-order mark or else ASCII, so its zeros give the encoding away.
  const isFirst = (code: number) => code === 0xfeff || (code > 0 && code < 0x80);
  for (const littleEndian of [true, false]) {
    if (bytes.length % 4 !== 0 || bytes.length === 0 || !isFirst(view.getUint32(0, littleEndian))) {
      continue;
    }
    return Array.from({ length: bytes.length / 4 }, (_, index) => {
      const code = view.getUint32(4 * index, littleEndian);
      return String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
    }).join("");
  }
  for (const littleEndian of [true, false]) {
    if (bytes.length < 2 || !isFirst(view.getUint16(0, littleEndian))) continue;
    return new TextDecoder(littleEndian ? "utf-16le" : "utf-16be").decode(bytes);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Only comments can be affected, since ids are ASCII.
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return new TextDecoder("windows-1252").decode(bytes.subarray(marked ? 3 : 0));
  }
}
