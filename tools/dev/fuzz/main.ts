// Runs seeded trials of the codec against pako and the reference decoder until the time is up.
import { plural } from "../../../lib/format/text.ts";
import { Command, InvalidArgumentError } from "../../cli/common/commander.ts";
import { Progress } from "../../cli/common/progress.ts";
import { EXIT_FAILURE, EXIT_TROUBLE } from "../../cli/common/output.ts";
import { runDecodingTrial } from "./decoding_trial.ts";
import { runEncodingTrial } from "./encoding_trial.ts";

const MAX_FINDINGS = 10;

function parseAmount(text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new InvalidArgumentError("Expected a number.");
  return Number(text);
}

const { minutes, seed: firstSeed } = new Command("deno task fuzz")
  .description("Hold the codec against pako and the reference decoder on random streams")
  .option("--minutes <n>", "how long to run; 0 runs one trial", parseAmount, 1)
  .option("--seed <n>", "the seed of the first trial (default: from the clock)", parseAmount)
  .exitOverride((error) => Deno.exit(error.exitCode === 0 ? 0 : EXIT_TROUBLE))
  .parse(Deno.args, { from: "user" })
  .opts<{ minutes: number; seed?: number }>();

const progress = new Progress();
const first = Math.floor(firstSeed ?? Date.now() % 2 ** 31);
const started = performance.now();
let seed = first;
let findings = 0;
let done = 0;
do {
  try {
    // An encoding trial takes longer, so there are fewer of them.
    (seed % 4 === 0 ? runEncodingTrial : runDecodingTrial)(seed);
  } catch (error) {
    findings++;
    progress.clear();
    console.log(`${error}\n  deno task fuzz --minutes 0 --seed ${seed}`);
  }
  done = (performance.now() - started) / (minutes * 60_000);
  progress.update(`${++seed - first} trials, ${findings} findings`, done);
} while (done < 1 && findings < MAX_FINDINGS);
progress.clear();
console.log(`${plural(seed - first, "trial")} from seed ${first}, ${plural(findings, "finding")}`);
Deno.exit(findings > 0 ? EXIT_FAILURE : 0);
