import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { inspect } from "../../../../mod.ts";
import { inFlagTerms } from "../../../../tools/cli/common/in_flag_terms.ts";
import { WRONG_INPUTS, zipEntry } from "../../../lib/format/diagnosis/wrong_inputs.ts";
import { runCli, systemTest } from "../../../support/system.ts";

Deno.test("no advice for the command line names an option of the library", () => {
  for (const { bytes, format } of WRONG_INPUTS) {
    const advice = inFlagTerms(inspect(bytes, { format }).fault!.diagnosis!);
    assert(!/(format|trailing) "|"concatenated"/.test(advice), advice);
  }
});

systemTest("the decompress command explains every kind of wrong input", async (cwd) => {
  for (const [format, inputs] of Map.groupBy(WRONG_INPUTS, (input) => input.format ?? "auto")) {
    for (const { name, bytes } of inputs) await Deno.writeFile(`${cwd}/${name}`, bytes);
    const names = inputs.map(({ name }) => name);
    const { code, stderr } = await runCli(["decompress", "-t", "--format", format, ...names], {
      cwd,
    });
    assertEquals(code, 1);
    const lines = stderr.split("\n");
    inputs.forEach(({ says }, index) => assertStringIncludes(lines[index], says));
  }
});

systemTest("every command gives its advice in flags", async (cwd) => {
  await Deno.writeFile(`${cwd}/a.zip`, zipEntry(8));
  for (const args of [["inspect"], ["diff", "-"], ["normalize"], ["decompress", "-c"]]) {
    const { code, stdout, stderr } = await runCli([...args, "a.zip"], { cwd });
    assertEquals(code, 1);
    assertStringIncludes(stdout + stderr, "with --format raw and --trailing ignore");
  }
});
