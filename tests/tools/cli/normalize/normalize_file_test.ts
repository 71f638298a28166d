import { assertEquals, assertStringIncludes } from "@std/assert";
import { sampleData } from "../../../../lib/conformance/throughput/sample_data.ts";
import { concatBytes, firstDifference } from "../../../../lib/format/bytes.ts";
import { compress, inspect } from "../../../../mod.ts";
import { listFolder } from "../../../support/folders.ts";
import { run, runCli, systemTest } from "../../../support/system.ts";

systemTest(
  "normalize writes the neutral header, or the one of a file with flags on top",
  async (cwd) => {
    const input = compress("foo", { header: { name: "copy", os: 0 } });
    assertEquals((await runCli(["normalize", "-"], { input })).bytes, compress("foo"));

    const header = { name: "café", comment: "note", os: 3, headerCrc: true };
    await Deno.writeFile(`${cwd}/model.gz`, compress("bar", { header }));
    const flags = ["--header-from", "model.gz", "--mtime", "1970-01-02", "--name", "new"];
    const { bytes } = await runCli(["normalize", "-", ...flags], { input, cwd });
    assertEquals(bytes, compress("foo", { header: { ...header, mtime: 86400, name: "new" } }));
  },
);

systemTest(
  "normalize --join replaces its input only with -f, and gzip reads the result",
  async (cwd) => {
    const data = sampleData("binary", 1_500_000);
    const input = (await run("bgzip", ["-c"], { input: data })).bytes;
    await Deno.writeFile(`${cwd}/a.gz`, input);
    const args = ["normalize", "--join", "a.gz", "-o", "a.gz"];
    assertEquals((await runCli(args, { cwd })).code, 2);
    assertEquals(firstDifference(await Deno.readFile(`${cwd}/a.gz`), input), -1);

    assertEquals((await runCli([...args, "-f"], { cwd })).code, 0);
    assertEquals(inspect(await Deno.readFile(`${cwd}/a.gz`)).members.length, 1);
    const { code, bytes } = await run("gzip", ["-dc", "a.gz"], { cwd });
    assertEquals([code, firstDifference(bytes, data), listFolder(cwd)], [0, -1, ["a.gz"]]);
  },
  { tools: ["bgzip", "gzip"] },
);

systemTest("normalize leaves a damaged file as it is, and exits with 1", async (cwd) => {
  const damaged = concatBytes([compress("foo"), compress("bar").slice(0, -1)]);
  await Deno.writeFile(`${cwd}/a.gz`, damaged);
  const { code, stderr } = await runCli(["normalize", "a.gz", "-f", "-o", "a.gz"], { cwd });
  assertEquals([code, listFolder(cwd), await Deno.readFile(`${cwd}/a.gz`)], [1, ["a.gz"], damaged]);
  assertStringIncludes(stderr, "Cannot normalize gzip member 2: the input ends");
});

systemTest("normalize exits with 2 for a header that cannot be used", async (cwd) => {
  await Deno.writeTextFile(`${cwd}/text`, "plain text");
  const input = compress("foo", { format: "zlib" });
  for (
    const [flags, says] of [[["--os", "3"], "the data is zlib"], [
      ["--header-from", "text"],
      "Cannot use --header-from text",
    ]] as const
  ) {
    const { code, stderr } = await runCli(["normalize", "-", "-o", "out", ...flags], {
      input,
      cwd,
    });
    assertEquals([code, listFolder(cwd)], [2, ["text"]]);
    assertStringIncludes(stderr, says);
  }
});
