import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { fileURLToPath } from "node:url";
import { conform, filtersFor, grade, INVALID, VALID, verdicts } from "../../../support/conform.ts";
import { run, systemTest } from "../../../support/system.ts";

const GCC = { tools: ["gcc"] };

async function compile(output: string, args: string[], input?: string) {
  const { code, stderr } = await run("gcc", ["-shared", "-fPIC", "-o", output, ...args], { input });
  assertEquals(code, 0, stderr);
  return output;
}

const buildShim = (folder: string, ...flags: string[]) =>
  compile(`${folder}/shim.so`, [...flags, fileURLToPath(import.meta.resolve("./shim.c"))]);

/** Each fault of the shim, the cases that have to catch it, and what the report has to say. */
const FAULTS: [fault: string, cases: string, says: RegExp][] = [
  ["decoder room", "deflate/step-room/decode-*", /expected 0x|incorrect data/],
  ["encoder room", "deflate/step-room/encode-*", /wrote an? (invalid )?stream/],
  ["past the room", "deflate/step-room/decode-*", /inflate wrote 3 bytes past the room/],
  ["no progress", "deflate/step-finish/encode-*", /No progress/],
  ["early end", "deflate/step-finish/encode-*", /invalid stream: the input ends/],
  ["last data", "deflate/step-finish/encode-*", /wrote a/],
  ["decoder finish", "*/step-finish/decode-*", /threw/],
  ["finish is final", "*/step-finish/decode-resumed", /total_in/],
  ["reads ahead", "raw/step-read", /but the stream has/],
  ["empty flush", "deflate/step-flush", /did not flush/],
  ["full flush", "deflate/step-flush/full-*", /cannot be decoded from the full flush/],
  ["old window", "raw/step-reset", /accepted it/],
  ["encoder reset", "deflate/step-reset/encode-*", /wrote a/],
  ["small window", "deflate/encode-options/filtered*", /past the window of 512/],
  ["change of level", "deflate/step-change", /wrote a/],
  ["long name", "gzip/step-header", /reported the header's name/],
  ["cut is invalid", "raw/step-errors", /only ends too early/],
  ["invalid is cut", "raw/step-errors", /asked for more input/],
  ["bound", "deflate/step-bound", /did not finish within/],
  ["changed input", VALID, /inflate changed byte \d+ of the input/],
  ["counter", VALID, /changed total_out by/],
];

systemTest("each fault that a shim puts into zlib is caught", async (folder, t) => {
  const shim = await buildShim(folder);
  for (const [FAULT, cases, says] of FAULTS) {
    await t.step(FAULT, async () => {
      const args = ["--libz", shim, "--jobs", "1", "--fail-fast", ...filtersFor(cases)];
      const { code, reports: [{ results }] } = await grade(args, folder, { FAULT });
      assertEquals(code, 1);
      assertMatch(results.at(-1)!.detail!, says);
    });
  }
}, GCC);

systemTest("a segfault fails one case, and the shim without a fault passes", async (folder) => {
  const args = ["--libz", await buildShim(folder), "--jobs", "1", ...filtersFor(INVALID, VALID)];
  const { results } = await grade(args, folder, { FAULT: "segfault" });
  assertEquals(verdicts(results), { [INVALID]: "crash", [VALID]: "pass" });
  const steps = filtersFor("*/step-read", "*/step-header", "*/step-reset", "*/step-errors");
  assertEquals((await grade([...args, ...steps], folder, { FAULT: "none" })).code, 0);
}, GCC);

systemTest(
  "an encoder is called as zlib.h demands after it has filled its room",
  async (folder) => {
    const cases = filtersFor("*/step-room/encode-in-chunks", "*/step-flush/*-in-little-room");
    const args = ["--libz", await buildShim(folder), "--jobs", "1", ...cases];
    assertEquals((await grade(args, folder, { FAULT: "strict" })).code, 0);
  },
  GCC,
);

systemTest("the system's zlib passes every case, and skips none", async () => {
  const { code, results } = await grade(["zlib"]);
  assertEquals(code, 0);
  assertEquals(new Set(Object.values(verdicts(results))), new Set(["pass", "note"]));
});

/** A library whose functions have `prefix` before their names, and call those of zlib. */
function forwarding(prefix: string, names: string[]) {
  const forward = (name: string) =>
    `long ${prefix}${name}(long a, long b, long c, long d) {
      long (*real)() = dlsym(dlopen("libz.so.1", RTLD_NOW), "${name}");
      return real(a, b, c, d);
    }`;
  return ["#include <dlfcn.h>", ...names.map(forward)].join("\n");
}

systemTest("a missing optional function skips its cases, under any prefix", async (folder) => {
  for (const prefix of ["", "z_"]) {
    const source = forwarding(prefix, ["inflateInit2_", "inflate", "inflateEnd"]);
    const library = await compile(`${folder}/${prefix}a.so`, ["-xc", "-"], source);
    const [reset, encoding] = ["raw/step-reset/decode-after-end", "deflate/encode/empty"];
    const { code, results } = await grade([
      "--libz",
      library,
      ...filtersFor(VALID, reset, encoding),
    ]);
    assertEquals([code, verdicts(results)], [0, {
      [VALID]: "pass",
      [reset]: "skip",
      [encoding]: "skip",
    }]);
  }
}, GCC);

systemTest("a file that is no such library is a usage error that says why", async (folder) => {
  const build = (name: string, source: string) =>
    compile(`${folder}/${name}`, ["-xc", "-"], source);
  Deno.writeTextFileSync(`${folder}/text.so`, "no library");
  const causes = {
    [`${folder}/none.so`]: "there is no such file",
    [`${folder}/text.so`]: "expected a shared library",
    [await build("other.so", "int answer(void) { return 42; }")]: "it lacks inflateInit2_",
    [await build("half.so", forwarding("zng_", ["inflate"]))]:
      "lacks zng_inflateInit2_ and zng_inflateEnd",
  };
  for (const [path, cause] of Object.entries(causes)) {
    const { code, stdout, stderr } = await conform(["--libz", path]);
    assert(code === 2 && stdout === "", stderr);
    assertStringIncludes(stderr, cause);
  }
}, GCC);
