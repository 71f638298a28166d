// Measures the power of the corpus: seeds faults into a correct codec, and counts those caught.
import { sharedCorpus } from "../../../lib/conformance/corpus/load_corpus.ts";
import { Command } from "../../cli/common/commander.ts";
import { integerFlag } from "../../cli/common/flag_parsers.ts";
import { Progress } from "../../cli/common/progress.ts";
import { EXIT_FAILURE, EXIT_TROUBLE } from "../../cli/common/output.ts";
import { generate, ROLES } from "./generate.ts";
import { Hunter } from "./hunter.ts";
import { measureCauses, measureFuzzer } from "./samples.ts";
import { type Fate, scoreTable, surpriseOf } from "./score.ts";
import { readSurvivors } from "./survivors.ts";

const command = new Command("deno task mutants")
  .description("Seed faults into a correct codec, and report those that the corpus misses.")
  .argument("[text]", "only the mutants whose id holds this text, such as decoder/inflate", "")
  .option("--huge", "also run each mutant that is listed with a huge case on that case")
  .option(
    "--fuzz <count>",
    "instead, give so many random mutants to the fuzzer alone",
    integerFlag(1, 9999),
  )
  .option("--causes <count>", "instead, count the likely causes of so many", integerFlag(1, 9999))
  .option("--verbose", "print the case that catches each mutant")
  .exitOverride(({ exitCode }) => Deno.exit(exitCode === 0 ? 0 : EXIT_TROUBLE))
  .parse(Deno.args, { from: "user" });
const [text] = command.processedArgs as [string];
const { huge = false, verbose = false, fuzz, causes } = command.opts();
if (fuzz || causes) {
  await (fuzz ? measureFuzzer(fuzz) : measureCauses(causes));
  Deno.exit();
}

const { cases } = await sharedCorpus();
const survivors = await readSurvivors();
const unknown = new Set(survivors.keys());
const fates: Fate[] = [];
const progress = new Progress();

function report(line: string, { surprising }: { surprising: boolean }): void {
  if (surprising) Deno.exitCode = EXIT_FAILURE;
  progress.clear();
  console.log("%s", line);
}

for (const role of ROLES) {
  const { original, mutants } = await generate(role);
  mutants.forEach(({ id }) => unknown.delete(id));
  const chosen = mutants.filter(({ id }) => id.includes(text));
  if (chosen.length === 0) continue;
  const hunter = new Hunter(role, cases.filter((testCase) => !testCase.huge));
  const failure = await hunter.hunt(original);
  if (failure) throw new Error(`Cannot seed faults: the correct ${role} fails ${failure.id}`);
  for (const [index, mutant] of chosen.entries()) {
    progress.update(mutant.id, index / chosen.length);
    const { excuse, hugeCase } = survivors.get(mutant.id) ?? {};
    const named = cases.filter(({ id }) => huge && id === hugeCase);
    const result = await hunter.hunt(mutant) ?? await new Hunter(role, named).hunt(mutant);
    const fate = { mutant, excuse, caughtBy: result?.id };
    fates.push(fate);
    const surprise = surpriseOf(fate, { huge });
    const news = surprise ?? (result ? `${result.id} (${result.reason})` : excuse);
    if (surprise || verbose) report(`${mutant.id}\n  ${news}`, { surprising: !!surprise });
  }
}

for (const id of unknown) report(`${id}\n  is listed, but is no mutant`, { surprising: true });
if (fates.length === 0) command.error(`Cannot select mutants: no id holds ${text}`);
report(scoreTable(fates), { surprising: false });
