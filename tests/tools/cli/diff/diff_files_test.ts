import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { sampleData } from "../../../../lib/conformance/throughput/sample_data.ts";
import { compress, diff } from "../../../../mod.ts";
import { runCli, systemTest } from "../../../support/system.ts";

async function diffWithPipe(cwd: string, [first, input]: Uint8Array[], ...flags: string[]) {
  await Deno.writeFile(`${cwd}/first.gz`, first);
  return await runCli(["diff", ...flags, "first.gz", "-"], { cwd, input });
}

systemTest("diff exits with 0 for identical valid data only", async (folder) => {
  const data = compress("foo");
  const same = await diffWithPipe(folder, [data, data]);
  assertEquals([same.code, same.stdout.split(":")[0]], [0, "identical"]);
  const cut = await diffWithPipe(folder, [data.slice(0, -1), data.slice(0, -1)]);
  assertEquals(cut.code, 1);
  assertMatch(cut.stdout, /^identical.*\n- Neither is valid: the input ends at byte 22/);
});

systemTest(
  "diff --json prints what the function returns, for inputs of many chunks",
  async (folder) => {
    const data = sampleData("binary", 2_000_000);
    const pair = [compress(data, { level: 0 }), compress(data.with(1_900_000, ~data[1_900_000]))];
    const { code, stdout } = await diffWithPipe(folder, pair, "--json");
    const printed = JSON.parse(stdout);
    assertEquals([code, printed.verdict, printed.differences[0].offset], [1, "content", 1_900_000]);
    assertEquals(printed, JSON.parse(JSON.stringify({ version: 1, ...diff(pair[0], pair[1]) })));
  },
);

systemTest(
  "diff does not say that content differs when only a checksum is damaged",
  async (folder) => {
    const data = compress("foo");
    const { stdout } = await diffWithPipe(folder, [data, data.with(15, 0)]);
    assertMatch(
      stdout,
      /^content: bad data leaves the content unproven\n- The second input is damaged/,
    );
  },
);

systemTest("diff exits with 2 for wrong usage and a missing file", async (cwd) => {
  for (
    const [first, says] of [["-", "standard input with itself"], ["no.gz", "Cannot read no.gz"]]
  ) {
    const { code, stderr } = await runCli(["diff", first, "-"], { cwd });
    assertEquals(code, 2);
    assertStringIncludes(stderr, says);
  }
});
