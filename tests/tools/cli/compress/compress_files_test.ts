import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { compress, readHeader } from "../../../../codec.ts";
import { sampleData } from "../../../../lib/conformance/throughput/sample_data.ts";
import { concatBytes } from "../../../../lib/format/bytes.ts";
import { listFolder, modeOf, runOnFullDisk, waitUntil } from "../../../support/folders.ts";
import { CLI, run, runCli, systemTest } from "../../../support/system.ts";

const DATA = sampleData("source", 600_000);

/** Puts the file `a` in the folder, and gives a way to run the command there. */
function setUp(cwd: string) {
  Deno.writeFileSync(`${cwd}/a`, DATA);
  return (...args: string[]) => runCli(["compress", ...args], { cwd, input: DATA });
}

systemTest("compress writes FILE.gz with the mode and time of FILE, and keeps it", async (cwd) => {
  const cli = setUp(cwd);
  Deno.chmodSync(`${cwd}/a`, 0o640);
  Deno.utimeSync(`${cwd}/a`, 1e9, 1e9);
  const { code, stdout, stderr } = await cli("a");
  assertEquals([code, stdout, stderr, listFolder(cwd)], [0, "", "", ["a", "a.gz"]]);
  assertEquals([modeOf(`${cwd}/a.gz`), Number(Deno.statSync(`${cwd}/a.gz`).mtime)], [0o640, 1e12]);
  assertEquals((await run("gzip", ["-dc", "a.gz"], { cwd })).bytes, DATA);
  const { name, mtime } = readHeader((await cli("-Nc", "a")).bytes);
  assertEquals([name, mtime], ["a", 1e9]);
}, { tools: ["gzip"] });

systemTest("each flag of compress gives the bytes of its option", async (cwd) => {
  const cli = setUp(cwd);
  const header = { name: "n", comment: "c", mtime: 86400, os: 3, text: true, headerCrc: true };
  const ways = [
    ["-n", {}],
    ["-9 -1kc a", { level: 1 }],
    ["--fast --best --threads 2 -", { level: 9 }],
    ["--level 0 --format raw -o - a", { level: 0, format: "raw" }],
    ["--engine pako --window-bits 9", { engine: "pako", windowBits: 9 }],
    ["--format zlib --dictionary a", { format: "zlib", dictionary: DATA }],
    ["--name n --comment c --mtime 1970-01-02 --os 3 --text --header-crc", { header }],
  ] as const;
  for (const [flags, options] of ways) {
    assertEquals((await cli(...flags.split(" "))).bytes, compress(DATA, options), flags);
  }
  assertEquals((await cli("-c", "a", "-")).bytes, concatBytes([compress(DATA), compress(DATA)]));
  assertEquals(listFolder(cwd), ["a"]);
});

systemTest("compress overwrites only with -f, and never through a link", async (cwd) => {
  const cli = setUp(cwd);
  Deno.writeTextFileSync(`${cwd}/precious`, "precious");
  Deno.symlinkSync("precious", `${cwd}/a.gz`);
  for (const args of [["--rm", "a"], ["a", "-o", "precious"]]) {
    const { code, stderr } = await cli(...args);
    assertEquals(code, 2);
    assertStringIncludes(stderr, "it exists, use -f");
  }
  assertStringIncludes((await cli("-f", "--rm", "a", "-o", "./a")).stderr, "it is also the input");
  assertEquals((await cli("-f", "a")).code, 0);
  assertEquals(Deno.readFileSync(`${cwd}/a.gz`), compress(DATA));
  assertEquals(Deno.readTextFileSync(`${cwd}/precious`), "precious");
});

systemTest("--rm removes an input only when its data is in a file", async (cwd) => {
  const cli = setUp(cwd);
  for (const output of [["-c"], ["-k"], ["-o", "-"], ["-o", "none/a.gz"]]) {
    assertEquals((await cli("--rm", "a", ...output)).code, 2);
    assertEquals(listFolder(cwd), ["a"]);
  }
  assertEquals((await cli("--rm", "-S", "_z", "a")).code, 0);
  assertEquals(listFolder(cwd), ["a_z"]);
  assertEquals((await cli("-d9", "--rm", "-S", "_z", "a_z")).code, 0);
  assertEquals([listFolder(cwd), Deno.readFileSync(`${cwd}/a`)], [["a"], DATA]);
});

systemTest("compress goes on after a file that it cannot take", async (cwd) => {
  const cli = setUp(cwd);
  Deno.writeFileSync(`${cwd}/b.gz`, compress("b"));
  const { code, stdout, stderr } = await cli("--json", "no\x1b[2Jne", ".", "b.gz", "a");
  assertEquals([code, listFolder(cwd)], [2, ["a", "a.gz", "b.gz"]]);
  assertMatch(stderr, /no\\x1b\[2Jne: no such file.*\n.*it is a folder.*\n.*Skipped b\.gz/);
  const written = compress(DATA).length;
  assertEquals(JSON.parse(stdout).files.slice(2), [
    { input: "b.gz", read: 0, written: 0, skipped: true },
    { input: "a", output: "a.gz", read: DATA.length, written },
  ]);
});

systemTest("compress refuses wrong usage before it writes", async (cwd) => {
  const cli = setUp(cwd);
  const mistakes = {
    "--level 10 a": "from 0 to 9",
    "--format zlib --name n a": "only gzip has one",
    "--mtime 2024-02-30 a": "a date from 1970",
    "-S /../b a": "the end of a file name",
    "-o out a a": "got 2 inputs",
    "--json -c a": "goes to standard output",
    "- -": "standard input twice",
  };
  for (const [args, message] of Object.entries(mistakes)) {
    const { code, stdout, stderr } = await cli(...args.split(" "));
    assertEquals([code, stdout, listFolder(cwd)], [2, "", ["a"]], args);
    assertStringIncludes(stderr, message);
  }
});

systemTest("a full disk costs compress neither its input nor an old output", async (cwd) => {
  Deno.writeFileSync(`${cwd}/a`, new Uint8Array(3_000_000));
  Deno.writeTextFileSync(`${cwd}/a.gz`, "old");
  const { code, stderr } = await runOnFullDisk([...CLI, "compress", "-0f", "--rm", "a"], cwd);
  assertEquals([code, stderr], [2, "flatecheck: Cannot write a.gz: file too large\n"]);
  assertEquals([listFolder(cwd), Deno.readTextFileSync(`${cwd}/a.gz`)], [["a", "a.gz"], "old"]);
});

systemTest("an interrupted compress leaves no file", async (cwd) => {
  const args = [...CLI, "compress", "-o", "out.gz"];
  await using child = new Deno.Command(Deno.execPath(), { args, cwd, stdin: "piped" }).spawn();
  await waitUntil(() => listFolder(cwd).length > 0);
  child.kill("SIGINT");
  assertEquals([(await child.status).code, listFolder(cwd)], [130, []]);
  await child.stdin.close();
});

systemTest("compressed bytes neither go to a terminal nor come from one", async (cwd) => {
  setUp(cwd);
  for (const args of ["compress -cf a", "compress a -o /dev/tty", "decompress"]) {
    const line = `${[Deno.execPath(), ...CLI].map((word) => `'${word}'`).join(" ")} ${args}`;
    const { code, stdout } = await run("script", ["-qec", line, "/dev/null"], { cwd });
    assertEquals(code, 2);
    assert(/compressed data (to|from) a terminal/.test(stdout) && stdout.length < 200, stdout);
  }
}, { tools: ["script"] });

systemTest("a level of two digits is refused, and decompress ignores a level", async (cwd) => {
  const cli = setUp(cwd);
  for (const flag of ["-10", "-c11"]) {
    const { code, stderr } = await cli(flag, "a");
    assertEquals([code, listFolder(cwd)], [2, ["a"]]);
    assertMatch(stderr, /Cannot use level 1[01]: expected 0 to 9/);
  }
  assertEquals((await runCli(["decompress", "-9"], { input: compress("foo") })).stdout, "foo");
});
