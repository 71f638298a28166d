// Real zlib is the second opinion on every verdict.
import { assertEquals } from "@std/assert";
import { loadCorpus } from "../../mod.ts";
import { ROOT, run, systemTest } from "../support/system.ts";

const PYTHON = { tools: ["python3"] };
const corpus = await loadCorpus();
const ordinary = corpus.cases.filter(({ huge }) => !huge);

async function runZlib(path: string) {
  const args = ["-I", `${ROOT}tools/dev/corpus/zlib_runner.py`, path, "rfc", "web"];
  const { code, stdout, stderr } = await run("python3", args);
  assertEquals(code, 0, stderr);
  return stdout.trim().split("\n").map((line) => JSON.parse(line));
}

systemTest("zlib's decoder agrees with every case, under both profiles", async () => {
  const cases = ordinary.filter(({ operation }) => operation === "decompress").length;
  assertEquals(await runZlib(`${ROOT}corpus/cases.json`), [{ cases }]);
}, PYTHON);

systemTest("zlib's decoder disagrees with a case that is wrong", async (folder) => {
  const [valid, invalid] = ["gzip/platform/unix", "gzip/crc32/zero"]
    .map((id) => ordinary.find((testCase) => testCase.id === id)!);
  const cases = [
    { ...valid, output: "00" },
    { ...valid, expect: invalid.expect },
    { ...invalid, expect: valid.expect },
  ];
  await Deno.writeTextFile(`${folder}/cases.json`, JSON.stringify({ ...corpus, cases }));
  const lines = await runZlib(`${folder}/cases.json`);
  assertEquals(lines.filter(({ failure }) => failure).length, 2 * cases.length);
}, PYTHON);
