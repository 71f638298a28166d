import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "node:path";
import type { BenchReport } from "../../../../tools/cli/bench/bench_report.ts";
import { runCli, systemTest } from "../../../support/system.ts";

const QUICK = "--data json --size 1K --operation decompress --rounds 1 --no-ceiling";

/** A module whose `decompress` gives `result`, an expression of the right `output`. */
function codecModule(result: string) {
  return `import { gunzipSync } from "node:zlib";
export default {
  name: "mine",
  formats: ["gzip"],
  decompress(data) {
    const output = gunzipSync(data);
    return ${result};
  },
};`;
}

function bench(line: string, cwd: string) {
  return runCli(["bench", ...line.split(" ")], { cwd });
}

systemTest("bench times the default targets on a file of one's own", async (folder) => {
  await Deno.writeTextFile(join(folder, "notes.txt"), "a line of notes\n".repeat(512));
  const { code, stdout, stderr } = await bench(
    "--file notes.txt --rounds 1 --output a.json",
    folder,
  );
  assertEquals([code, stderr], [0, ""]);
  assertMatch(stdout, /^notes\.txt +[\d.]+ +[\d.]+x/m);
  const report: BenchReport = JSON.parse(await Deno.readTextFile(join(folder, "a.json")));
  const names = ["flatecheck", "pako", "fflate", "node:zlib", "CompressionStream"];
  const [encoders, decoders] = [[...names, "libdeflate.js", "foras"], [...names, "foras"]];
  assertEquals(
    report.measurements.filter(({ implementation }) => implementation !== report.ceiling)
      .map(({ implementation, size, speed }) => [implementation, size, speed! > 0]),
    [...encoders, ...decoders].map((name) => [name, 8192, true]),
  );
});

systemTest("bench exits 1 for wrong output of the first target alone", async (folder) => {
  await Deno.writeTextFile(join(folder, "mine.js"), codecModule("output.subarray(1)"));
  const first = await bench(`./mine.js pako ${QUICK}`, folder);
  const peer = await bench(`pako ./mine.js ${QUICK} --report markdown`, folder);
  assertEquals([first.code, peer.code], [1, 0]);
  assertStringIncludes(first.stdout, "Wrong output: the data has 1,023 bytes");
  assertStringIncludes(peer.stdout, "### mine failed 1 workload");
});

systemTest(
  "bench --baseline exits 1 where a ratio fell, and 2 with none to compare",
  async (folder) => {
    const line = `node:zlib pako ${QUICK}`;
    const saved: BenchReport = JSON.parse((await bench(`${line} --report json`, folder)).stdout);
    const against = async (speed: number, flags = "") => {
      saved.measurements[0].speeds = [speed];
      // As PowerShell's > saves it.
      const text = `\ufeff${JSON.stringify(saved)}\r\n`;
      const utf16 = Uint16Array.from(text, (character) => character.charCodeAt(0));
      await Deno.writeFile(join(folder, "saved.json"), new Uint8Array(utf16.buffer));
      return (await bench(`${line} --baseline saved.json${flags}`, folder)).code;
    };
    assertEquals([await against(1e-9), await against(1e9)], [0, 1]);
    assertEquals(await against(1, " --format zlib"), 2);
  },
);

systemTest("bench --scaling shows the memory that a call holds", async (folder) => {
  const hoard = "(globalThis.hoard = new Uint8Array(100 * output.length).fill(1), output)";
  await Deno.writeTextFile(join(folder, "mine.js"), codecModule(hoard));
  const { stdout } = await bench("./mine.js --scaling --size 128K --report json", folder);
  const [{ operation, costs, error }] = (JSON.parse(stdout) as BenchReport).scaling!;
  assertEquals([operation, error], ["decompress", undefined]);
  const [small, large] = costs!.map(({ memory }) => memory / 2 ** 20);
  assert(small < 60 && 60 < large && large < 200, `${small} and ${large} MiB`);
});

systemTest("bench --startup verifies the first result", async (folder) => {
  await Deno.writeTextFile(join(folder, "mine.js"), codecModule("output.subarray(1)"));
  const { code, stdout } = await bench("./mine.js pako --startup --rounds 1", folder);
  assertEquals(code, 1);
  assertMatch(stdout, /^mine +FAILED .*\npako +[\d.]+ /m);
});

systemTest("bench refuses wrong usage before it measures", async (folder) => {
  await Deno.writeTextFile(join(folder, "empty"), "");
  await Deno.writeTextFile(join(folder, "kept"), "kept");
  const mistakes = {
    "zlob": 'Cannot find the target "zlob"',
    "--file missing": "Cannot read missing",
    "--file empty": "Cannot measure empty: it is empty",
    "--file kept --output ./kept": "it is also an input",
    "--baseline kept --output kept": "it is also an input",
    "--baseline kept": "it is not JSON",
    "pako --baseline kept": "name a peer too",
    "--startup --size 1K": "cannot be used with",
    "pako --api into": "it is not offered by pako",
  };
  for (const [line, message] of Object.entries(mistakes)) {
    const { code, stdout, stderr } = await bench(`${line} --no-ceiling`, folder);
    assertEquals([code, stdout], [2, ""], line);
    assertStringIncludes(stderr, message);
  }
  assertEquals(await Deno.readTextFile(join(folder, "kept")), "kept");
});

systemTest("a target that logs, or lacks the call, leaves the report true", async (folder) => {
  await Deno.writeTextFile(join(folder, "mine.js"), codecModule("(console.log('hi'), output)"));
  const logged = await bench(`./mine.js ${QUICK} --report json`, folder);
  assertEquals(JSON.parse(logged.stdout).implementations, ["mine"]);
  const encoding = "--data json --size 1K --operation compress --rounds 1";
  const alone = await bench(`./mine.js ${encoding}`, folder);
  assertEquals(alone.code, 2);
  assertStringIncludes(alone.stderr, "it is not offered by mine");
  const beside = await bench(`./mine.js flatecheck ${encoding}`, folder);
  assertStringIncludes(beside.stdout, "mine offers none of the calls");
});

systemTest("a target that loops for ever fails, and the others are still timed", async (folder) => {
  await Deno.writeTextFile(join(folder, "mine.js"), codecModule("(() => { for (;;); })()"));
  const { code, stdout } = await bench(`./mine.js pako ${QUICK} --timeout 2 --report json`, folder);
  const [mine, pako] = (JSON.parse(stdout) as BenchReport).measurements;
  assertEquals([code, pako.speed! > 0], [1, true]);
  assertStringIncludes(
    mine.error!,
    "No answer within 2 s (decompress gzip, one call, 1 KiB, json)",
  );

  await Deno.writeTextFile(join(folder, "stuck.js"), "for (;;);");
  const stuck = await bench(`./stuck.js ${QUICK} --timeout 1`, folder);
  assertEquals([stuck.code, stuck.stdout], [2, ""]);
  assertStringIncludes(stuck.stderr, "Cannot load ./stuck.js: No answer within 1 s");
});

systemTest("bench times messages and BGZF, and verifies each stream", async (folder) => {
  // It loses the last byte of its third stream.
  const mine = `import { compress } from "${new URL("../../../../codec.ts", import.meta.url)}";
let opened = 0;
export default { name: "mine", formats: ["gzip"], supports: ["flush"], compressSteps: { open() {
  const cut = ++opened === 3 ? 1 : 0;
  return { step: (input, { flush }) => ({
    read: input.length,
    output: compress(input.subarray(0, input.length - (flush === "finish" ? cut : 0))),
    done: flush === "finish",
  }) };
} } };`;
  await Deno.writeTextFile(join(folder, "mine.js"), mine);
  const flags = "--data json --size 256K --api connections,bgzf --threads 1,2 --rounds 1";
  const { stdout } = await bench(`flatecheck ./mine.js ${flags} --report json`, folder);
  assertEquals(
    (JSON.parse(stdout) as BenchReport).measurements.map((one) =>
      `${one.implementation} ${one.operation} ${one.api} ${one.threads}: ${one.error ?? "ok"}`
    ),
    [
      "flatecheck compress connections 1: ok",
      "mine compress connections 1: Wrong output: the data has 5,242 bytes, expected 5,243 bytes",
      "flatecheck decompress connections 1: ok",
      "flatecheck decompress bgzf 1: ok",
      "flatecheck decompress bgzf 2: ok",
    ],
  );
});

systemTest("bench --bundle gives the size of each import", async (folder) => {
  const { stdout } = await bench("fflate --bundle --report json", folder);
  const [decompress, compress, everything] = (JSON.parse(stdout) as BenchReport).bundles!;
  assertEquals([decompress.imports, compress.imports], ["decompress", "compress"]);
  assert(1000 < decompress.gzipped && decompress.gzipped < decompress.minified);
  assert(decompress.minified + compress.minified < everything.minified);
});
