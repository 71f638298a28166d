import { summarizeExpectation } from "../../../lib/conformance/describe_case.ts";
import type { Profile } from "../../../lib/conformance/implementation.ts";
import { print } from "../common/output.ts";
import { findCases } from "./find_cases.ts";

export async function listCases(globs: string[], { profile }: { profile: Profile }): Promise<void> {
  const rows = (await findCases(globs)).map(({ id, expect, purpose }) => (
    { id, verdict: summarizeExpectation(expect[profile]), purpose }
  ));
  const idWidth = Math.max(...rows.map(({ id }) => id.length));
  const verdictWidth = Math.max(...rows.map(({ verdict }) => verdict.length));
  const lines = rows.map(({ id, verdict, purpose }) =>
    `${id.padEnd(idWidth)}  ${verdict.padEnd(verdictWidth)}  ${purpose}\n`
  );
  print(lines.join(""));
}
