import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { BUILTINS } from "../../../../tools/targets/builtin/builtin_targets.ts";
import { findExecutable } from "../../../../tools/targets/process/launch.ts";
import { BAD_CRC, conform, filtersFor, grade, VALID, verdicts } from "../../../support/conform.ts";
import { systemTest } from "../../../support/system.ts";

const SOUND = ["gzip/encode/past-1-mib", "gzip/platform/unix", BAD_CRC];

for (const { name, program } of BUILTINS.filter(({ program }) => program)) {
  systemTest(`${name} decodes, rejects and encodes, and has a version`, async () => {
    const { code, reports: [report], results } = await grade([name, ...filtersFor(...SOUND)]);
    assertEquals([code, SOUND.map((id) => results[id].outcome)], [0, SOUND.map(() => "pass")]);
    assertEquals(report.implementation, name);
    assertMatch(report.implementationVersion!, /^\d+(\.\d+)*/);
  }, { tools: program!.isLibrary ? [] : [program!.names[0]] });
}

for (const [name, tool] of [["node", "node"], ["python", "python3"]]) {
  systemTest(`the bridge to ${name} carries options, chunks and views`, async () => {
    const { results } = await grade([
      name,
      ...filtersFor(
        "*/dictionary/phrase",
        "*/encode-flush/*",
        "*/members-byte-by-byte",
        "raw/view/*",
      ),
    ]);
    assertEquals(new Set(Object.values(verdicts(results))), new Set(["pass", "note"]));
  }, { tools: [tool] });
}

systemTest("gzip's status 2 is success with a warning, but only for the built-in", async () => {
  const id = "gzip/after-end/junk";
  const { reports } = await grade(["gzip", "--decompress", "gzip -dc", ...filtersFor(id)]);
  const details = reports.map(({ results }) => results[0].detail);
  assertEquals(details, ["It stopped at the end", "It rejected it"]);
}, { tools: ["gzip"] });

systemTest("pigz is not failed for reading zlib, which it documents", async () => {
  const id = "gzip/header/zlib-instead";
  assertEquals(verdicts((await grade(["pigz", ...filtersFor(id)])).results), { [id]: "skip" });
}, { tools: ["pigz"] });

systemTest("a missing program is listed, refused by name and left out of --all", async (folder) => {
  Deno.symlinkSync(findExecutable("gzip")!, `${folder}/gzip`);
  Deno.writeTextFileSync(`${folder}/pigz`, "#!/bin/sh\necho broken >&2; exit 1", { mode: 0o755 });
  const env = { PATH: folder };
  const { stdout: list } = await conform(["--list"], folder, env);
  assertMatch(list, /^gzip .* installed: /m);
  // Deno stands in for a missing Node, and must not be graded under its name.
  assertMatch(list, /^node .* missing: /m);
  assertMatch(list, /^igzip .* missing: apt install isal$/m);

  const named = await conform(["igzip"], folder, env);
  assertEquals(named.code, 2);
  assertStringIncludes(named.stderr, "apt install isal");

  const { code, reports, stderr } = await grade(["--all", ...filtersFor(VALID)], folder, env);
  const names = reports.slice(5).map(({ implementation }) => implementation);
  assertEquals([code, names], [0, ["zlib", "gzip"]]);
  assertStringIncludes(stderr, "Cannot start pigz: broken; it is left out");
}, { tools: ["gzip"] });

systemTest("a runtime that dies fails one case, and is started again", async (folder) => {
  // This Python ends when it is first asked to decode.
  const script = `#!/bin/sh
    if [ -e died ]; then exec "${findExecutable("python3")}" "$@"; fi
    touch died; head -c 1 | "${findExecutable("python3")}" "$@"; kill -SEGV $$`;
  Deno.writeTextFileSync(`${folder}/python3`, script, { mode: 0o755 });
  const { results } = await grade(["python", ...filtersFor(BAD_CRC, VALID)], folder, {
    PATH: `${folder}:${Deno.env.get("PATH")}`,
  });
  assertEquals(verdicts(results), { [BAD_CRC]: "crash", [VALID]: "pass" });
}, { tools: ["python3"] });
