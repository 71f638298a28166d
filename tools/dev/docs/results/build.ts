// Grades every built-in target and the `LIBRARIES`, and writes docs/results.md. The verdicts
// depend on what is installed, so --check asks only that the page is of today's corpus.
import { fileURLToPath } from "node:url";
import { sharedCorpus } from "../../../../lib/conformance/corpus/load_corpus.ts";
import { selectCases } from "../../../../lib/conformance/run/select_cases.ts";
import { messageOf } from "../../../../lib/format/text.ts";
import { chooseTargets } from "../../../cli/conform/choose_targets.ts";
import { gradeTargets } from "../../../cli/conform/grade_targets.ts";
import { BUILTINS } from "../../../targets/builtin/builtin_targets.ts";
import { EXIT_FAILURE, EXIT_TROUBLE } from "../../../cli/common/output.ts";
import { runDeno } from "../run_deno.ts";
import { FINDINGS, LIBRARIES } from "./findings.ts";
import { corpusLine, renderResults, UNCONFIRMED } from "./render_results.ts";

const PAGE = fileURLToPath(new URL("../../../../docs/results.md", import.meta.url));

async function check(): Promise<void> {
  const { version: corpusVersion } = await sharedCorpus();
  const cases = new Map((await selectCases()).map((testCase) => [testCase.id, testCase]));
  if ((await Deno.readTextFile(PAGE)).includes(`${corpusLine({ corpusVersion, cases })},`)) return;
  console.error("docs/results.md is of another corpus: run deno task build:results");
  Deno.exitCode = EXIT_FAILURE;
}

async function build(): Promise<void> {
  // Each is named, so that one that is missing stops the task instead of leaving the page.
  const targets = await chooseTargets(BUILTINS.map(({ name }) => name), {});
  for (const name of LIBRARIES) {
    const libz = Deno.args.find((flag) => flag.startsWith(`--${name}=`))?.replace(/.*?=/, "");
    if (libz) targets.push(...await chooseTargets([], { libz, name }));
    else console.error(`The page will lack ${name}: pass --${name}=PATH to its shared library`);
  }
  const page = renderResults(await gradeTargets(targets, { flags: {} }), FINDINGS);
  await Deno.writeTextFile(PAGE, page);
  await runDeno(["fmt", PAGE]);
  console.log("Wrote docs/results.md");
  if (page.includes(UNCONFIRMED)) {
    console.error(
      "Some faults are new: confirm them, and add them to tools/dev/docs/results/findings.ts",
    );
  }
}

try {
  await (Deno.args.includes("--check") ? check() : build());
} catch (error) {
  console.error("%s", messageOf(error));
  Deno.exit(EXIT_TROUBLE);
}
