import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { compress, inspect } from "../../../../mod.ts";
import { Random } from "../../../../lib/conformance/random.ts";
import { wordHint } from "../../../../lib/format/flate_error.ts";
import { asFlag } from "../../../../tools/cli/common/output.ts";
import { WRONG_INPUTS, zipEntry } from "../../../lib/format/diagnosis/wrong_inputs.ts";
import { CLI, run, runCli, systemTest } from "../../../support/system.ts";

Deno.test("no advice for the command line names an option of the library", () => {
  for (const { bytes, format } of WRONG_INPUTS) {
    const advice = wordHint(inspect(bytes, { format }).fault!.hint!, asFlag);
    assert(!/ (format|trailing|concatenated|tolerate) ["[t]/.test(advice), advice);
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

systemTest("a name that looks like advice is printed as it is", async (cwd) => {
  const { stderr } = await runCli(["decompress", "-c", 'with format "raw"'], { cwd });
  assertStringIncludes(stderr, 'Cannot read with format "raw"');
});

systemTest("a usage error shows the control characters of an argument as text", async () => {
  const text = "\x1b[2J\nx";
  for (const args of [[text], ["compress", `--${text}`], ["compress", "--level", text]]) {
    const { code, stderr } = await runCli(args);
    assertEquals(code, 2);
    assertStringIncludes(stderr, "\\x1b[2J\\nx");
  }
});

const shell = (line: string, cwd: string) =>
  run("bash", ["-c", line.replaceAll("flatecheck", '"$@"'), "", Deno.execPath(), ...CLI], { cwd });

systemTest("a closed pipe is quiet, but no success for unfinished work", async (cwd) => {
  const gzip = compress(new Random(1).bytes(2_000_000).map((byte) => byte & 15), { bgzf: true });
  Deno.writeFileSync(`${cwd}/bad.gz`, gzip.subarray(0, -50));
  for (const command of ["inspect --symbols", "decompress -c", "normalize"]) {
    const line = `flatecheck ${command} bad.gz | head -c 1 > /dev/null; echo \${PIPESTATUS[0]}`;
    const { stdout, stderr } = await shell(line, cwd);
    assertEquals([stdout, stderr], ["141\n", ""], command);
  }
}, { tools: ["bash"] });

systemTest("a name that is not UTF-8 is refused with the cause and a way out", async (cwd) => {
  const name = "$'caf\\xe9'";
  for (const rest of [`compress ${name}`, `inspect ${name}`, `compress -o ${name}.gz < ${name}`]) {
    const { code, stderr } = await shell(`echo a > ${name}; flatecheck ${rest}`, cwd);
    assertEquals(code, 2);
    assertStringIncludes(stderr, "its name is not UTF-8");
  }
  await shell(`rm ${name}`, cwd);
}, { tools: ["bash"] });
