// Each folder tests/fixtures/<version> holds what that version wrote. It is never written again.
import { assert, assertEquals } from "@std/assert";
import { Ajv2020 } from "npm:ajv@^8/dist/2020.js";
import { compress, readFile, readHeader, type Report } from "../../mod.ts";
import { parseBaseline } from "../../tools/cli/bench/baseline.ts";
import { listFolder } from "../support/folders.ts";
import { ROOT, runCli, systemTest } from "../support/system.ts";
import schema from "../../docs/report.schema.json" with { type: "json" };

/** These are for people, or count up. */
const FREE_TO_CHANGE = ["detail", "purpose", "corpusVersion"];

const readJson = (path: string) => JSON.parse(Deno.readTextFileSync(path));

function fixtureTest(name: string, fn: (fixtures: string, folder: string) => unknown) {
  systemTest(name, async (folder, t) => {
    const versions = listFolder(`${ROOT}tests/fixtures`).filter((entry) => /^\d+\./.test(entry));
    assert(versions.length > 0);
    for (const version of versions) {
      await t.step(version, async () => {
        await fn(`${ROOT}tests/fixtures/${version}`, Deno.makeTempDirSync({ dir: folder }));
      });
    }
  });
}

/** A program that read `old` finds all of it in `current`, which may have more. */
function assertExtends(current: unknown, old: unknown, path = "$"): void {
  if (typeof old !== "object" || old === null) return assertEquals(current, old, path);
  for (const [key, value] of Object.entries(old)) {
    const now = (current as Record<string, unknown> | undefined)?.[key];
    if (FREE_TO_CHANGE.includes(key)) assertEquals(typeof now, typeof value, `${path}.${key}`);
    else assertExtends(now, value, `${path}.${key}`);
  }
}

fixtureTest("an old report meets today's schema", (fixtures) => {
  const validate = new Ajv2020({ strictTypes: false }).compile(schema);
  assert(validate(readJson(`${fixtures}/report.json`)), JSON.stringify(validate.errors));
});

fixtureTest("an old list of known failures gives the old report", async (fixtures) => {
  const old: { reports: Report[] } = readJson(`${fixtures}/report.json`);
  const { code, stdout, stderr } = await runCli([
    ...["conform", "--decompress", "cat", "--name", "cat", "--report", "json"],
    ...["--known-failures", `${fixtures}/known_failures.txt`],
    ...old.reports[0].results.flatMap(({ id }) => ["--filter", id]),
  ]);
  assertEquals(code, 0, stderr);
  assertExtends(JSON.parse(stdout), old);
});

fixtureTest("cases are exported as they were", async (fixtures, folder) => {
  const old = readJson(`${fixtures}/exported/manifest.json`);
  await runCli(["corpus", "export", folder, ...old.cases.map(({ id }: { id: string }) => id)]);
  assertExtends(readJson(`${folder}/manifest.json`), old);
  for (const { calls: [{ input, output, dictionary }] } of old.cases) {
    for (const path of [input, output, dictionary].filter(Boolean)) {
      const bytes = Deno.readFileSync(`${fixtures}/exported/${path}`);
      assertEquals(Deno.readFileSync(`${folder}/${path}`), bytes, path);
    }
  }
});

fixtureTest("an old benchmark serves as a baseline", (fixtures) => {
  const text = Deno.readTextFileSync(`${fixtures}/baseline.json`);
  assertExtends(parseBaseline(text, "baseline.json"), JSON.parse(text).measurements);
});

fixtureTest("old compressed files decode, and pako's bytes stay", async (fixtures) => {
  const bytesOf = (name: string) => Deno.readFileSync(`${fixtures}/compressed/${name}`);
  const plain = bytesOf("plain.txt");
  const files = {
    "header.gz": {},
    "members.gz": {},
    "dictionary.zz": { format: "zlib", dictionary: bytesOf("dictionary.txt") },
    "raw.deflate": { format: "raw" },
  } as const;
  for (const [name, options] of Object.entries(files)) {
    assertEquals(await readFile(`${fixtures}/compressed/${name}`, options), plain, name);
  }
  const fields = { name: "café.txt", comment: "A comment", mtime: 1714521600, os: 3, text: true };
  assertExtends(readHeader(bytesOf("header.gz")), fields);
  assertEquals(compress(plain, { engine: "pako" }), bytesOf("pako.gz"));
});
