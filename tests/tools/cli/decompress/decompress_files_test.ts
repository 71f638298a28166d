import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { compress } from "../../../../codec.ts";
import { sampleData } from "../../../../lib/conformance/throughput/sample_data.ts";
import { concatBytes } from "../../../../lib/format/bytes.ts";
import { listFolder } from "../../../support/folders.ts";
import { CLI, runCli, systemTest } from "../../../support/system.ts";

const DATA = sampleData("prose", 2_000_000);
const WHOLE = compress(DATA);
const CUT = WHOLE.subarray(0, -1000);

/** Puts `files` in the folder, and gives a way to run the command there. */
function setUp(cwd: string, files: Record<string, Uint8Array>) {
  for (const [name, bytes] of Object.entries(files)) Deno.writeFileSync(`${cwd}/${name}`, bytes);
  return (...args: string[]) => runCli(["decompress", ...args], { cwd, input: WHOLE });
}

systemTest("decompress names the output by the suffix, never by the header", async (folder) => {
  const cwd = `${folder}/inner`;
  Deno.mkdirSync(cwd);
  const files = {
    "a.txt.gz": compress("foo", { header: { name: "../escaped" } }),
    "B.GZ": compress("foo", { header: { name: `${folder}/escaped` } }),
    "c.tgz": concatBytes([compress("f"), compress("oo")]),
    "d.zz": compress("foo", { format: "zlib" }),
  };
  assertEquals((await setUp(cwd, files)("--rm", ...Object.keys(files))).code, 0);
  assertEquals([listFolder(folder), listFolder(cwd)], [["inner"], ["B", "a.txt", "c.tar", "d"]]);
  for (const name of listFolder(cwd)) assertEquals(Deno.readTextFileSync(`${cwd}/${name}`), "foo");
});

systemTest("decompress needs -c or -o for a name without a suffix", async (cwd) => {
  const cli = setUp(cwd, { "data": WHOLE, ".gz": WHOLE });
  const { code, stderr } = await cli("-f", "data", ".gz");
  assertEquals([code, stderr.match(/or else -c or -o/g)?.length], [2, 2]);
  assertEquals((await cli("-dc", "data", "-")).bytes, concatBytes([DATA, DATA]));
  assertEquals((await cli("-o", "out")).code, 0);
  assertEquals(Deno.readFileSync(`${cwd}/out`), DATA);
});

systemTest("bad data costs decompress neither its input nor an old output", async (cwd) => {
  const cli = setUp(cwd, { "a.gz": CUT, "a": Uint8Array.of(1), "b.gz": WHOLE, "c.gz": DATA });
  const { code, stderr } = await cli("-f", "--rm", "a.gz", "b.gz", "c.gz");
  assertEquals([code, listFolder(cwd)], [1, ["a", "a.gz", "b", "c.gz"]]);
  assertEquals(Deno.readFileSync(`${cwd}/a`), Uint8Array.of(1));
  assertMatch(stderr, /^flatecheck: a\.gz: Cannot .*\nflatecheck: c\.gz: .*plain text.*\n$/);
});

systemTest("--salvage keeps what decodes, and the input, and exits with 1", async (cwd) => {
  const cli = setUp(cwd, { "a.gz": CUT, "b.gz": concatBytes([WHOLE, DATA]), "c.gz": DATA });
  const { code, stderr } = await cli("--salvage", "--rm", "a.gz", "b.gz", "c.gz");
  assertEquals([code, listFolder(cwd)], [1, ["a", "a.gz", "b", "b.gz", "c.gz"]]);
  assertStringIncludes(stderr, "Kept 2,000,000 bytes in b");
  const kept = Deno.readFileSync(`${cwd}/a`);
  assert(kept.length > DATA.length - 10_000);
  assertEquals(kept, DATA.subarray(0, kept.length));
  assertEquals(Deno.readFileSync(`${cwd}/b`), DATA);
});

systemTest("-t verifies, and writes nothing", async (cwd) => {
  const cli = setUp(cwd, { good: WHOLE, cut: CUT });
  const good = await runCli(["compress", "-t", "good"], { cwd });
  assertEquals([good.code, good.stdout, good.stderr], [0, "", ""]);
  const { code, stdout } = await cli("-t", "--json", "cut", "good");
  const { version, files: [{ error }, result] } = JSON.parse(stdout);
  assertEquals([code, version, error.code, error.offset], [1, 1, "truncated", CUT.length]);
  assertEquals(result, { input: "good", read: WHOLE.length, written: DATA.length });
  assertEquals((await cli("-t", "none", "cut")).code, 2);
  assertEquals(listFolder(cwd), ["cut", "good"]);
});

systemTest("decompress takes the framing flags", async (cwd) => {
  const dictionary = DATA.subarray(0, 100);
  const raw = compress(dictionary, { format: "raw", dictionary });
  const cli = setUp(cwd, { dictionary, raw: concatBytes([raw, DATA]) });
  const flags = ["--format", "raw", "--dictionary", "dictionary", "--trailing", "ignore"];
  const { code, bytes } = await cli("-c", "raw", ...flags);
  assertEquals([code, bytes], [0, dictionary]);
});

systemTest("both commands end quietly on a closed pipe", async (cwd) => {
  setUp(cwd, { a: WHOLE });
  for (const command of ["compress", "decompress"]) {
    const args = [...CLI, command, "-c", "a", "a"];
    const options = { args, cwd, stdout: "piped", stderr: "piped" } as const;
    const child = new Deno.Command(Deno.execPath(), options).spawn();
    for await (const _ of child.stdout) break;
    assertEquals([await child.stderr.text(), (await child.status).code], ["", 141]);
  }
});
