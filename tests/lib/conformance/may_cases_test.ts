// Where the specifications leave a choice, every choice passes, and nothing else does.
import { assert, assertEquals } from "@std/assert";
import { recipeBytes } from "../../../lib/conformance/corpus/recipe.ts";
import { variantsOf } from "../../../lib/conformance/corpus/variants.ts";
import { PROFILES } from "../../../lib/conformance/implementation.ts";
import { concatBytes } from "../../../lib/format/bytes.ts";
import {
  adler32,
  type DecoderOptions,
  decompress as decode,
  loadCorpus,
  type Profile,
  runConformance,
} from "../../../mod.ts";
import { buffered, only } from "../../support/grading.ts";

const { cases } = await loadCorpus();
const keyOf = (format: string, input: Uint8Array) => `${format} ${input.length} ${adler32(input)}`;

/** Grades a decoder that takes, in each `may` case, the first of `preferences` that it can. */
async function grade(
  profile: Profile,
  preferences: ("accept" | "stop" | "reject")[],
  spoil = (output: Uint8Array) => output,
) {
  const open = cases.filter(({ operation, expect, examine, needs }) =>
    operation === "decompress" && expect[profile].level === "may" && !examine &&
    !needs?.includes("steps")
  );
  const answers = new Map<string, Uint8Array | undefined>();
  for (const testCase of open) {
    const choice = preferences.find((wanted) => testCase.expect[profile].allow.includes(wanted))!;
    for (const { format, input, output, stopOutput } of variantsOf(testCase)) {
      const answer = { accept: output, stop: stopOutput, reject: undefined }[choice];
      const key = keyOf(format, recipeBytes(input));
      answers.set(key, answer === undefined ? undefined : spoil(recipeBytes(answer)));
    }
  }
  function decompress(data: Uint8Array<ArrayBuffer>, { format }: DecoderOptions) {
    const key = keyOf(format, data);
    // The judge also makes sure that it accepts valid data.
    const answer = answers.has(key) ? answers.get(key) : decode(data, { format });
    if (!answer) throw new Error("Refused");
    return answer;
  }
  const decoder = only({
    profile,
    supports: ["dictionary"],
    decompress,
    decompressStream: (options) => buffered((data) => decompress(data, options)),
  });
  const { results } = await runConformance(decoder, { filter: open.map(({ id }) => id) });
  assert(results.length >= 10);
  return results;
}

for (const profile of PROFILES) {
  Deno.test(`${profile}: a decoder that rejects every may case passes`, async () => {
    const results = await grade(profile, ["reject"]);
    assertEquals(results.filter(({ detail }) => detail !== "It rejected it"), []);
    assertEquals(results.filter(({ outcome }) => outcome !== "note"), []);
  });

  Deno.test(`${profile}: a decoder that accepts every may case passes`, async () => {
    for (const preferences of [["accept", "stop"], ["stop", "accept"]] as const) {
      const results = await grade(profile, [...preferences]);
      assertEquals(results.filter(({ detail }) => !/^It (decoded|stopped)/.test(detail!)), []);
      assertEquals(results.filter(({ outcome }) => outcome !== "note"), []);
    }
  });

  Deno.test(`${profile}: any other output fails a may case`, async () => {
    const longer = (output: Uint8Array) => concatBytes([output, Uint8Array.of(0)]);
    const results = await grade(profile, ["accept", "stop"], longer);
    assertEquals(results.filter(({ reason }) => reason !== "wrong_output"), []);
  });
}
