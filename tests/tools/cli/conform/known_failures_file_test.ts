import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { Buffer } from "node:buffer";
import { BAD_CRC, conform, filtersFor, INVALID, VALID } from "../../../support/conform.ts";
import { listFolder, runOnFullDisk } from "../../../support/folders.ts";
import { CLI, systemTest } from "../../../support/system.ts";

// fflate fails all of these but the last.
const PASSING = "gzip/header/minimal";
const RUN = [
  "fflate",
  "--known-failures",
  "known",
  ...filtersFor(INVALID, BAD_CRC, VALID, PASSING),
];
const LIST = `# ours, déjà vu\n\n  ${INVALID}\t\ngzip/crc32/wrong-*  # not checked\n${VALID}`;

systemTest("listed failures do not fail the run, however the file was saved", async (folder) => {
  const windows = `\ufeff${LIST.replaceAll("\n", "\r\n")}`;
  for (const bytes of [Buffer.from(LIST), Buffer.from(windows), Buffer.from(windows, "utf16le")]) {
    Deno.writeFileSync(`${folder}/known`, bytes);
    const { code, stdout } = await conform(RUN, folder);
    assertEquals(code, 0);
    assertStringIncludes(stdout, "fails 3 of 4 cases, 1 with wrong output, 3 known");
  }
});

systemTest("an entry that passes or matches nothing fails the run", async (folder) => {
  for (const [entry, problem] of [[PASSING, "now passes"], ["gzip/gone", "matches no case"]]) {
    Deno.writeTextFileSync(`${folder}/known`, `${LIST}\n${entry}\n`);
    const { code, stdout } = await conform(RUN, folder);
    assertEquals(code, 1);
    assertStringIncludes(stdout, `${entry} ${problem}`);
  }
});

systemTest("an update keeps comments, and entries of cases that did not run", async (folder) => {
  Deno.writeTextFileSync(`${folder}/known`, `# ours\n${PASSING} # why\nzlib/adler32/*\n${VALID}\n`);
  assertEquals((await conform(RUN, folder)).code, 1);
  assertEquals((await conform([...RUN, "--update-known-failures"], folder)).code, 0);
  assertEquals(Deno.readTextFileSync(`${folder}/known`).split("\n"), [
    ...["# flatecheck known failures, version 1", "# ours", "# why", "zlib/adler32/*"],
    ...[VALID, INVALID, BAD_CRC, ""],
  ]);
  assertEquals((await conform(RUN, folder)).code, 0);
});

systemTest("a list that cannot be used is refused, and left as it is", async (folder) => {
  const refused = async (args: string[], cause: string) => {
    const { code, stderr } = await conform(args, folder);
    assertEquals(code, 2);
    assertStringIncludes(stderr, cause);
  };
  await refused(RUN, "add --update-known-failures");
  assertEquals((await conform([...RUN, "--update-known-failures"], folder)).code, 0);
  await refused([...RUN, "pako"], "with 2 targets");
  await refused([...RUN, "--output", "known"], "it is also an input");
  const text = `${VALID}\n${INVALID}, ${BAD_CRC}\n`;
  Deno.writeTextFileSync(`${folder}/known`, text);
  await refused([...RUN, "--update-known-failures"], "Cannot read known: line 2");
  assertEquals(Deno.readTextFileSync(`${folder}/known`), text);
});

systemTest("an update that finds the disk full leaves the list whole", async (folder) => {
  const text = `# ${"why ".repeat(20)}\n`.repeat(30_000);
  Deno.writeTextFileSync(`${folder}/known`, text);
  const args = [...CLI, "conform", ...RUN, "--update-known-failures"];
  const { code, stderr } = await runOnFullDisk(args, folder);
  assertEquals([code, stderr], [2, "flatecheck: Cannot write known: file too large\n"]);
  assertEquals(listFolder(folder), ["known"]);
  assert(Deno.readTextFileSync(`${folder}/known`) === text);
});
