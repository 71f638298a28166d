import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { Ajv2020 } from "npm:ajv@^8/dist/2020.js";
import { decompress } from "../../../../mod.ts";
import {
  BAD_CRC,
  conform,
  filtersFor,
  grade,
  INVALID,
  VALID,
  writeModule,
} from "../../../support/conform.ts";
import { listFolder } from "../../../support/folders.ts";
import { ROOT, run, systemTest } from "../../../support/system.ts";
import schema from "../../../../docs/report.schema.json" with { type: "json" };

const CAT = ["--decompress", "cat"];

systemTest("the default run surveys five implementations, and only ours decides", async () => {
  const { code, stdout } = await conform(
    filtersFor("gzip/members/t*", "gzip/header/reserved*", BAD_CRC),
  );
  assertEquals(code, 0);
  assertMatch(stdout, /flatecheck +pako +fflate +node:zlib +CompressionStream\n/);
  assertMatch(stdout, /^ok +flatecheck passes all/m);
  assertMatch(stdout, /^fail +fflate fails/m);
});

systemTest("a named target fails the run, and the printed command runs one case", async () => {
  const line = `echo "it's" >&2; cat`;
  const { code, stdout } = await conform(
    ["--decompress", line, ...filtersFor(VALID, INVALID)],
    ROOT,
  );
  assertEquals(code, 1);
  const command = /^ +run +(.*)$/m.exec(stdout)![1].replace(/^.*? task/, `"$0" task`);
  const again = await run("sh", ["-c", `${command} --report json`, Deno.execPath()], { cwd: ROOT });
  const [{ implementation, results }] = JSON.parse(again.stdout).reports;
  assertEquals([implementation, results.length], [line, 1]);
  assert(command.endsWith(`--filter ${results[0].id}`));
});

systemTest("results are the same for any number of jobs, and shards share them out", async () => {
  const resultsOf = async (...flags: string[]) =>
    (await grade([...CAT, ...filtersFor("gzip/crc32/wrong*"), ...flags])).reports[0].results;
  const all = await resultsOf("--jobs", "1");
  assertEquals(await resultsOf("--jobs", "5"), all);
  const shards = [await resultsOf("--shard", "1/2"), await resultsOf("--shard", "2/2")];
  assert(shards.every(({ length }) => length > 0));
  assertEquals(shards.flat().map(({ id }) => id).sort(), all.map(({ id }) => id).sort());
});

systemTest("--must-only excuses a should, and --fail-fast passes over it", async () => {
  const lenient = await conform([...CAT, "--must-only", ...filtersFor(BAD_CRC)]);
  assertEquals(lenient.code, 0);
  assertStringIncludes(lenient.stdout, `${BAD_CRC} (excused: must only)`);
  const cases = [...CAT, "--fail-fast", ...filtersFor(BAD_CRC, VALID, "gzip/members/three")];
  assertEquals(Object.keys((await grade(cases)).results), [BAD_CRC]);
  const { code, results } = await grade([...cases, "--must-only"]);
  assertEquals([code, Object.keys(results)], [1, [BAD_CRC, VALID]]);
});

systemTest("--save-failures writes the input and the expected output", async (folder) => {
  await conform([...CAT, "--save-failures", "a/b", ...filtersFor(VALID, INVALID)], folder);
  const read = (suffix: string) => Deno.readFileSync(`${folder}/a/b/${VALID}.${suffix}`);
  assertEquals(decompress(read("gz")), read("expected"));
  assertEquals(listFolder(`${folder}/a/b/gzip/header`), ["reserved-bit-5.gz"]);
});

systemTest("the JSON report holds no control character that a target printed", async () => {
  const line = String.raw`printf '\302\2332J' >&2; exit 1`;
  const { stdout } = await conform([
    "--decompress",
    line,
    ...filtersFor(VALID),
    "--report",
    "json",
  ]);
  assert(!stdout.includes("\x9b"), stdout);
  assertMatch(JSON.parse(stdout).reports[0].results[0].detail, /(\x9b|\\x9b)2J/);
});

systemTest("the JSON report meets its schema, which has every field", async (folder) => {
  Deno.writeTextFileSync(`${folder}/known`, `${VALID}\nno/such/case`);
  const { json } = await grade([
    ...["fflate", "--known-failures", "known"],
    ...filtersFor(VALID, BAD_CRC, "gzip/encode/chosen-header", "*/fingerprint"),
  ], folder);
  const lax = await grade([
    ...["--decompress", "false", "--compress", "gzip -n", "--supports", "header.mtime"],
    ...filtersFor(BAD_CRC, "gzip/encode-header/mtime*", "zlib/header/*"),
  ]);
  json.reports.push(...lax.reports);
  const closed = JSON.parse(
    JSON.stringify(schema),
    (_, node) => node?.type === "object" ? { ...node, additionalProperties: false } : node,
  );
  const validate = new Ajv2020({ strictTypes: false }).compile(closed);
  assert(validate(json), JSON.stringify(validate.errors));
  const text = JSON.stringify(json);
  const { report, result } = schema.$defs;
  for (const { properties } of [report, result, result.properties.observed]) {
    for (const field of Object.keys(properties)) assertStringIncludes(text, `"${field}":`);
  }
  assert(!validate(JSON.parse(text.replace(/"reason":"\w+",/, ""))));
});

systemTest(
  "--output picks the format by extension, and the text is printed too",
  async (folder) => {
    const module = writeModule(folder, 'name: "<b>\\x1b[2J", decompress: (data) => data');
    const starts = {
      json: /^\{/,
      xml: /^<\?xml/,
      md: /^#/,
      html: /^<!doctype html>/i,
      txt: /^gzip/,
    };
    for (const [extension, start] of Object.entries(starts)) {
      const file = `report.${extension}`;
      const { code, stdout } = await conform(
        [module, "--output", file, ...filtersFor(VALID)],
        folder,
      );
      const report = Deno.readTextFileSync(`${folder}/${file}`);
      assertEquals(code, 1);
      assertMatch(report, start);
      assertStringIncludes(stdout, "FAIL  <b>\\x1b[2J fails 1 of 1 case");
      assert(!report.includes("\x1b"), file);
    }
  },
);

systemTest("wrong usage exits 2 before any case runs, and names the cause", async (folder) => {
  for (
    const [args, cause] of [
      [["pakko"], "one of flatecheck, pako"],
      [["./missing.ts"], "there is no such file"],
      [["pako", "--filter", "gzip/nothing"], "matches no case"],
      [["pako", "--shard", "3/2"], "such as 2/4"],
      [["pako", "--timeout", "0"], "Expected seconds"],
      [["pako", "--jobs", "0"], "from 1 to 256"],
      [["pako", "--supports", "level"], "it describes a command"],
      [["pako", "--output", "no/folder.json"], "there is no folder"],
      [[writeModule(folder, "compress() {}"), "--format", "raw"], "it offers only gzip"],
    ] as [string[], string][]
  ) {
    const { code, stdout, stderr } = await conform(args, folder);
    assertEquals([code, stdout], [2, ""], args.join(" "));
    assertStringIncludes(stderr, cause);
  }
});

systemTest("progress is drawn on a terminal, and erased", async () => {
  const script = "import os, pty, sys; os._exit(pty.spawn(sys.argv[1:]))";
  const { stdout } = await run("python3", [
    ...["-c", script, Deno.execPath(), "run", "-A", `${ROOT}tools/cli/main.ts`, "conform"],
    ...["--decompress", "sleep 0.2", "--jobs", "1", ...filtersFor(INVALID, VALID)],
  ]);
  const [progress, report] = stdout.split("\r\x1b[Kgzip, zlib");
  assertMatch(progress, /\[#{12}\.{12}\] +50% sleep 0.2: gzip\/members\/two$/);
  assertStringIncludes(report, "FAIL");
}, { tools: ["python3"] });
