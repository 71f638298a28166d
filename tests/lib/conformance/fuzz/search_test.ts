import { assert, assertEquals, assertMatch } from "@std/assert";
import { recipeLength } from "../../../../lib/conformance/corpus/recipe.ts";
import { Choices, fromToken, toToken } from "../../../../lib/conformance/fuzz/choices.ts";
import { BLOCK_FAULTS } from "../../../../lib/conformance/fuzz/draw_blocks.ts";
import { drawStream } from "../../../../lib/conformance/fuzz/draw_stream.ts";
import { drawTrial } from "../../../../lib/conformance/fuzz/draw_trial.ts";
import { replay, search, type Subject } from "../../../../lib/conformance/fuzz/search.ts";
import { judgeCase } from "../../../../lib/conformance/judge/judge_case.ts";
import { Random } from "../../../../lib/conformance/random.ts";
import { FORMATS } from "../../../../lib/format/format.ts";
import { compress, decompress, type Implementation, inspect } from "../../../../mod.ts";
import { only, SOUND } from "../../../support/grading.ts";

function subjectOf(implementation: Implementation): Subject {
  return { profile: "rfc", formats: FORMATS, judge: (trial) => judgeCase(trial, implementation) };
}

const fuzz = (implementation: Implementation, trials = 400, seed = 1) =>
  search(subjectOf(implementation), { seed, trials, milliseconds: Infinity });

Deno.test("a correct codec survives, whichever way it takes what is left open", async () => {
  const lenient = only({
    decompress: (data, options) => decompress(data, { ...options, trailing: "ignore" }),
  });
  assertEquals(await fuzz(SOUND, 700), { trials: 700, findings: [] });
  assertEquals(await fuzz(lenient, 300, 2), { trials: 300, findings: [] });
});

Deno.test("a drawn stream is valid, or has the fault that was meant", () => {
  const seen = new Set();
  let misses = 0;
  for (let seed = 0; seed < 1500; seed++) {
    const format = FORMATS[seed % 3];
    const stream = drawStream(new Choices({ random: new Random(seed), scale: 7 }), format);
    const { fault, oddities } = inspect(stream.bytes, { format, dictionary: stream.dictionary });
    if (!stream.fault) assertEquals([fault, oddities], [undefined, []], `seed ${seed}`);
    if (fault?.kind === stream.fault) seen.add(stream.fault);
    else misses++;
  }
  assertEquals(BLOCK_FAULTS.filter((kind) => !seen.has(kind)), []);
  assert(seen.size >= 20 && misses < 30, `${seen.size} kinds, ${misses} misses`);
});

Deno.test("any numbers make a trial, and its token makes the same one again", () => {
  const random = new Random(1);
  for (let round = 0; round < 300; round++) {
    const values = Array.from(
      { length: random.below(60) },
      () => random.below(2 ** random.below(9)),
    );
    const choices = new Choices(values);
    const trial = drawTrial(choices);
    assertEquals(drawTrial(new Choices(fromToken(toToken(choices.values))!)), trial);
  }
  assertEquals(["", "2-00", "1-0", "1-80", "1-zz"].map(fromToken), Array(5).fill(undefined));
});

Deno.test("two bugs give two small findings, which replay, and a seed repeats them", async () => {
  const faulty = only({
    decompress(data, options) {
      const { members } = inspect(data, options);
      if (members.some(({ maxDistance }) => maxDistance > 4)) throw new Error("Too far");
      return decompress(data, {
        ...options,
        tolerate: options.format === "zlib" ? ["bad_checksum"] : [],
      });
    },
  });
  const { findings } = await fuzz(faulty, 250);
  assertEquals(findings.map(({ result }) => result.reason), ["rejected_valid", "accepted_invalid"]);
  assertMatch(findings[1].title, /a wrong Adler-32/);
  for (const { testCase, token } of findings) {
    assert(recipeLength(testCase.input!) <= 16, `${testCase.input}`);
    const again = await replay(subjectOf(faulty), fromToken(token)!);
    assertEquals(again.findings[0].testCase.input, testCase.input);
    assertEquals(await replay(subjectOf(SOUND), fromToken(token)!), { trials: 1, findings: [] });
  }
  assertEquals((await fuzz(faulty, 250)).findings, findings);
});

Deno.test("an encoder's bug past an edge is shrunk to that edge", async () => {
  const faulty = only({ compress: (data, options) => compress(data.subarray(0, 1000), options) });
  const { findings } = await fuzz(faulty);
  assertEquals(findings.map(({ testCase }) => recipeLength(testCase.input!)), [1001]);
});
