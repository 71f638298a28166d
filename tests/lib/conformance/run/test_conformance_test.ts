import { assertEquals, assertMatch, assertThrows } from "@std/assert";
import { decompress, testConformance } from "../../../../mod.ts";
import { only, SOUND } from "../../../support/grading.ts";
import { ROOT, run, systemTest } from "../../../support/system.ts";

testConformance({ ...SOUND, name: "a sound codec:" }, { filter: ["gzip/header/reserved-*"] });

testConformance(only({ name: "an excused codec:", decompress: (data) => decompress(data) }), {
  filter: ["gzip/header/*-instead"],
  knownFailures: new TextEncoder().encode("\ufeff# guesses\r\ngzip/header/zlib-instead\r\n"),
});

Deno.test("testConformance refuses a mistake before it registers anything", () => {
  assertThrows(() => testConformance(only({})), TypeError, "it has no function");
  assertThrows(() => testConformance(SOUND, { knownFailures: 1 as never }), TypeError, "known");
  assertThrows(() => testConformance(SOUND, { knownFailures: ["a b"] }), SyntaxError, "line 1");
});

systemTest("testConformance fails a user's run for new and stale failures only", async (folder) => {
  await Deno.writeTextFile(
    `${folder}/codec_test.ts`,
    `import { testConformance } from ${JSON.stringify(import.meta.resolve("../../../../mod.ts"))};
    const decompress = () => new TextEncoder().encode("foo");
    const grade = (name, options) => testConformance({ name, formats: ["gzip"], decompress }, options);
    const [good, must, should] = ["platform/unix", "header/reserved-bit-5", "crc32/zero"]
      .map((id) => "gzip/" + id);
    grade("new", { filter: [good, must] });
    grade("known", { filter: [good, must], knownFailures: [must] });
    grade("mended", { filter: [good], knownFailures: [good] });
    grade("misspelt", { filter: [good], knownFailures: ["gzip/heder"] });
    grade("lenient", { filter: [should], mustOnly: true });
    grade("strict", { filter: [should] });`,
  );
  const args = ["test", "--no-check", "--config", `${ROOT}deno.json`, "codec_test.ts"];
  const { code, stdout } = await run(Deno.execPath(), args, { cwd: folder });
  assertEquals(code, 1);
  assertEquals(
    Array.from(stdout.matchAll(/^(\w+) conformance \.\.\. (ok|FAILED)/gm), (line) => line.slice(1))
      .map((pair) => pair.join(" ")),
    ["new FAILED", "known ok", "mended FAILED", "misspelt FAILED", "lenient ok", "strict FAILED"],
  );
  assertMatch(stdout, /expected: A decoder must reject the input\n +basis: +RFC 1952 2\.3\.1\.2/);
  assertMatch(stdout, /gzip\/platform\/unix now passes/);
  assertMatch(stdout, /gzip\/heder matches no case/);
});
