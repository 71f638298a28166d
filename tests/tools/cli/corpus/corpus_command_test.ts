import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { variantsOf } from "../../../../lib/conformance/corpus/variants.ts";
import { decompress, loadCorpus } from "../../../../mod.ts";
import { stemOf } from "../../../../tools/cli/common/export_case.ts";
import { runCli, systemTest } from "../../../support/system.ts";

const { cases, version } = await loadCorpus();
const corpus = (...args: string[]) => runCli(["corpus", ...args]);

systemTest("corpus list prints one line for each case that is selected", async () => {
  const { stdout } = await corpus("list");
  assertEquals(
    stdout.trimEnd().split("\n").map((line) => line.split(" ")[0]),
    cases.map(({ id }) => id),
  );
  assertEquals(
    (await corpus("list", "gzip/members/t*", "!*/th*", "--profile", "web")).stdout,
    "gzip/members/two  must reject  The data of two members is joined.\n",
  );
});

systemTest("corpus show prints the purpose, section, expectation and bytes", async () => {
  const { code, stdout } = await corpus("show", "gzip/header/reserved-bit-5");
  assertEquals(code, 0);
  assertMatch(stdout, /^purpose +Reserved FLG bit 5 is set\.$/m);
  assertMatch(stdout, /^rfc +A decoder must reject the input \(RFC 1952 2\.3\.1\.2\)$/m);
  assertMatch(stdout, /^input +23 bytes\n +0 {2}1f 8b 08 20 /m);
  const variant = await corpus("show", "gzip/platform/browser", "--variant", "OS 10");
  assertMatch(variant.stdout, /^variant +OS 10\n.*\n +0 {2}1f 8b 08 00 00 00 00 00 00 0a /m);
  const huge = await corpus("show", "huge/gzip/exactly-4-gib");
  assertStringIncludes(huge.stdout, "4,294,967,296 bytes, of which the first 256");
});

systemTest("corpus refuses what names no case, or no single one", async (folder) => {
  const mistakes = [
    [["list", "gzpi"], "gzpi matches no case"],
    [["show", "gzip/name"], "expected one such as gzip/name/ascii"],
    [["show", "gzip/platform/browser", "--variant", "4"], "a number from 1 to 3"],
    [["export", folder, "huge"], "Cannot export huge cases"],
  ] as const;
  for (const [args, message] of mistakes) {
    const { code, stdout, stderr } = await corpus(...args);
    assertEquals([code, stdout], [2, ""]);
    assertStringIncludes(stderr, message);
  }
});

systemTest("corpus export writes files that decode as the manifest says", async (folder) => {
  const globs = ["deflate/window/first-byte", "raw/dictionary/phrase", "gzip/encode-header/extra"];
  for (let round = 0; round < 2; round++) {
    assertEquals((await corpus("export", folder, ...globs)).code, 0);
  }
  const manifest = JSON.parse(await Deno.readTextFile(`${folder}/manifest.json`));
  assertEquals([manifest.version, manifest.corpusVersion], [1, version]);
  const [window, phrase, extra] = manifest.cases;
  assertEquals([window.calls.length, phrase.calls.length], [6, 1]);
  const read = (path: string) => Deno.readFileSync(`${folder}/${path}`);
  for (const { format, input, output, dictionary } of [...window.calls, ...phrase.calls]) {
    const options = { format, dictionary: dictionary && read(dictionary) };
    assertEquals(decompress(read(input), options), read(output));
  }
  assertMatch(extra.calls[0].options.header.extra, /^([0-9a-f]{2})+$/);
});

systemTest("corpus export leaves a folder with other files alone", async (folder) => {
  await Deno.writeTextFile(`${folder}/manifest.json`, '{ "name": "my extension" }');
  const { code, stderr } = await corpus("export", folder, "gzip/name");
  assertEquals(code, 2);
  assertStringIncludes(stderr, "it holds other files");
  assertEquals(await Deno.readTextFile(`${folder}/manifest.json`), '{ "name": "my extension" }');
});

Deno.test("no two calls are exported under one name", () => {
  const stems = cases.flatMap((testCase) =>
    variantsOf(testCase).map((variant) => stemOf(testCase, variant))
  ).sort();
  assertEquals(stems.filter((stem, index) => stem === stems[index - 1]), []);
});
