import type { Case } from "../../../lib/conformance/corpus/case.ts";
import { sharedCorpus } from "../../../lib/conformance/corpus/load_corpus.ts";
import { matchesFilter } from "../../../lib/conformance/glob.ts";
import { UsageError } from "../../targets/usage_error.ts";

/** The cases that `globs` select, huge ones included. There is at least one. */
export async function findCases(globs: string[]): Promise<Case[]> {
  const cases = (await sharedCorpus()).cases.filter(({ id }) => matchesFilter(id, globs));
  if (cases.length > 0) return cases;
  throw new UsageError(
    `Cannot select cases: ${globs.join(", ")} matches no case, expected an id or a glob ` +
      "such as gzip/header/*",
  );
}
