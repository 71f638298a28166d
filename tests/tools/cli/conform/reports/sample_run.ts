// Runs for the reports to show: real cases, with verdicts chosen by the test.
import { selectCases } from "../../../../../lib/conformance/run/select_cases.ts";
import { levelOf } from "../../../../../lib/conformance/corpus/suite_case.ts";
import type { Result } from "../../../../../mod.ts";
import type {
  GradedRun,
  GradedTarget,
} from "../../../../../tools/cli/conform/reports/graded_run.ts";

export const MINIMAL = "gzip/header/minimal";
export const RESERVED = "gzip/header/reserved-bit-5";
export const HEADER_CRC = "gzip/header-crc/zero";
export const DICTIONARY = "zlib/dictionary/wrong";

/** Markup of HTML, XML and Markdown, then characters that no report may hold as they are. */
const MARKUP = `</script><img src=x>]]>&amp;"'|*a*_b_[c](d)\`e\``;
export const AWKWARD = `${MARKUP}\n\x1b[2J\0\u202e\ud800`;
export const AWKWARD_AS_SHOWN = `${MARKUP}\\n\\x1b[2J\\x00\\u{202e}\\u{d800}`;

/** A target passes every case but those in `verdicts`. */
export type Sketch = Partial<GradedTarget> & { verdicts?: Record<string, Partial<Result>> };

export function failure(detail: string, reason: Result["reason"] = "accepted_invalid") {
  return { outcome: "fail" as const, reason, detail };
}

export const THREE: Record<string, Sketch> = {
  lax: {
    version: "2.0",
    verdicts: {
      [RESERVED]: failure("It ignored the flag"),
      [HEADER_CRC]: failure("It ignored the sum"),
      [DICTIONARY]: failure("It made data up", "wrong_output"),
    },
  },
  partial: { verdicts: { [DICTIONARY]: { outcome: "skip", detail: "Needs the zlib format" } } },
  strict: {},
};

export const HOSTILE: Record<string, Sketch> = {
  [AWKWARD]: { version: AWKWARD, verdicts: { [RESERVED]: failure(AWKWARD) } },
  plain: {},
};

export async function sampleRun(
  sketches: Record<string, Sketch>,
  filter = [MINIMAL, RESERVED, HEADER_CRC, DICTIONARY],
): Promise<GradedRun> {
  const cases = await selectCases({ filter, throughput: true });
  const targets = Object.entries(sketches).map((
    [name, { verdicts = {}, ...rest }],
  ): GradedTarget => ({
    implementation: name,
    corpusVersion: "1.0.0",
    profile: "rfc",
    command: `flatecheck conform ${name}`,
    excused: new Map(),
    stale: [],
    results: cases.map((testCase) => ({
      id: testCase.id,
      level: levelOf(testCase, "rfc"),
      outcome: "pass",
      ...verdicts[testCase.id],
    })),
    ...rest,
  }));
  return { corpusVersion: "1.0.0", cases: new Map(cases.map((one) => [one.id, one])), targets };
}
