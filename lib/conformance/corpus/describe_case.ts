// A case in words, for reports.
import { plural, toHex } from "../../format/text.ts";
import type { Behaviour, Case, Expectation } from "./case.ts";
import { basisOf, ruleOf } from "./basis.ts";
import { recipeBytes, recipeLength } from "./recipe.ts";
import { findVariant, type Variant } from "./variants.ts";
import type { Profile } from "../implementation.ts";
import type { Reason, Result } from "../report.ts";
import type { SuiteCase } from "./suite_case.ts";

/** An input of up to this many bytes is spelled out. */
const LONGEST_SHOWN = 96;

const CAUSES: Record<Reason, string> = {
  wrong_output: "wrong output",
  accepted_invalid: "accepts invalid data",
  rejected_valid: "rejects valid data",
  crash: "crashes",
  timeout: "hangs",
};

/** What `profile` asks for in `testCase`, as a sentence without its period. */
export function describeExpectation(testCase: SuiteCase, profile: Profile): string {
  if (testCase.operation === "measure") return testCase.expectation;
  const { level, allow } = testCase.expect[profile];
  const choices = allow.map((behaviour) => describeBehaviour(testCase, behaviour));
  const last = choices.pop();
  const choice = choices.length > 0 ? `${choices.join(", ")}, or ${last}` : last;
  return `${testCase.operation === "compress" ? "An encoder" : "A decoder"} ${level} ${choice}`;
}

/** The same in a few words, as in `may accept, reject`. */
export function summarizeExpectation({ level, allow }: Expectation): string {
  return `${level} ${allow.join(", ")}`;
}

function describeBehaviour(testCase: Case, behaviour: Behaviour): string {
  const { error } = testCase.steps ?? testCase.variants?.[0].steps ?? {};
  if (error) return error === "truncated" ? "ask for more input" : "call the input invalid";
  if (testCase.needs?.includes("readHeader")) return "give the data and report the header";
  if (behaviour === "reject") return "reject the input";
  if (behaviour === "stop") return "stop at the end of the stream";
  if (testCase.operation === "compress") {
    return `write a valid stream of the input${demandsOf(testCase)}`;
  }
  if (testCase.output === undefined) return "give exactly the data";
  const length = recipeLength(testCase.output);
  return length === 0 ? "give no bytes" : `give exactly the ${plural(length, "byte")} of the data`;
}

function demandsOf({ needs = [], examine, smallerThan }: Case): string {
  if (smallerThan) return ", smaller than with the other options";
  if (examine === "complete-codes") return ", with complete codes";
  if (examine === "declared-window") return ", whose header declares no larger window";
  if (examine === "any-header") return "";
  if (examine === "strategy") return ", in the way that the strategy names";
  if (examine === "sync-marker") return ", where each flush ends with 00 00 ff ff";
  if (needs.includes("bound")) return ", within its bound";
  if (needs.includes("fullFlush")) return ", readable up to each flush and from each full flush on";
  if (needs.includes("flush") && needs.includes("steps")) return ", readable up to each flush";
  if (needs.includes("flush")) return ", readable as each chunk is written";
  if (needs.includes("header")) return ", with the header fields asked for";
  return needs.includes("windowBits") ? ", within the window asked for" : "";
}

/** Why a case failed, such as `accepts invalid data`. */
export function describeReason(testCase: SuiteCase, { reason = "wrong_output" }: Result): string {
  return testCase.operation === "measure" && reason === "timeout" ? "too slow" : CAUSES[reason];
}

export interface Explanation {
  purpose: string;
  /** The size and format of the input, and its bytes if they are few. */
  input?: string;
  /** The options, chunks and steps of the call, if it has any. */
  call?: string;
  expected: string;
  /** What the verdict rests on. */
  section: string;
  /** The sentence of that section, where it is no published specification. */
  rule?: string;
  happened: string;
}

/** All that it takes to understand a failure, as plain text. */
export function explainFailure(testCase: SuiteCase, result: Result, profile: Profile): Explanation {
  const { section } = basisOf(testCase, profile, result);
  const variant = testCase.operation === "measure"
    ? undefined
    : findVariant(testCase, result.variant);
  return {
    purpose: testCase.purpose,
    input: variant && describeInput(variant, testCase.operation === "compress"),
    call: variant && describeCall(variant),
    expected: describeExpectation(testCase, profile),
    section,
    rule: ruleOf(section),
    happened: result.detail ?? result.reason ?? "It did so",
  };
}

function describeInput({ format, input }: Variant, encodes: boolean): string {
  const length = recipeLength(input);
  const bytes = length > 0 && length <= LONGEST_SHOWN ? `: ${toHex(recipeBytes(input), " ")}` : "";
  return `${plural(length, "byte")} ${encodes ? "to write " : ""}as ${format}${bytes}`;
}

/** In the terms of corpus/README.md, as in `level 1, chunks [1,4096], rooms [3]`. */
function describeCall({ options = {}, chunks, steps }: Variant): string | undefined {
  const { dictionary, ...rest } = options;
  const parts = Object.entries({ ...rest, chunks, ...steps })
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([name, value]) => {
      const text = JSON.stringify(value).replaceAll('"', "");
      const shown = text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
      return value === true ? name : `${name} ${shown}`;
    });
  if (dictionary) parts.push(`a dictionary of ${plural(recipeLength(dictionary), "byte")}`);
  return parts.join(", ") || undefined;
}
