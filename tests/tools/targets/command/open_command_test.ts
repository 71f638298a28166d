import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { environmentFor } from "../../../../tools/targets/command/shell_target.ts";
import { conform, filtersFor, grade, INVALID, VALID, verdicts } from "../../../support/conform.ts";
import { blocksOf } from "../../../support/recipes.ts";
import { ROOT, systemTest } from "../../../support/system.ts";

const GZIP = { tools: ["gzip"] };

systemTest("a command accepts with status 0 and rejects with another", async () => {
  const { code, results, reports } = await grade([
    ...["--decompress", "gzip -dc", "--compress", "gzip -c", "--name", "mine"],
    ...filtersFor(VALID, INVALID, "gzip/encode/past-1-mib", "zlib/encode/past-1-mib"),
  ]);
  assertEquals(verdicts(results), {
    [INVALID]: "pass",
    [VALID]: "pass",
    "gzip/encode/past-1-mib": "pass",
    "zlib/encode/past-1-mib": "skip",
  });
  assertEquals([code, reports[0].implementation], [0, "mine"]);
}, GZIP);

systemTest("--profile picks the rules for a command", async () => {
  const { code, results } = await grade([
    ...["--decompress", "gzip -dc", "--profile", "web"],
    ...filtersFor(VALID),
  ]);
  assertEquals([code, results[VALID].reason], [1, "accepted_invalid"]);
}, GZIP);

const MISBEHAVIOURS: [line: string, reason: string, detail: RegExp][] = [
  ["kill -SEGV $$", "crash", /Killed by SIGSEGV/],
  ["echo oops >&2; sh -c 'kill -ABRT $$'; exit $?", "crash", /SIGABRT.*134: oops/],
  ["sleep 60", "timeout", /within 0.5 s/],
  ["exec >&- 2>&-; sleep 60", "timeout", /within 0.5 s/],
  ["yes >&2", "timeout", /within 0.5 s/],
  ["yes", "wrong_output", /Endless output/],
];

for (const [line, reason, detail] of MISBEHAVIOURS) {
  systemTest(`the command "${line}" fails as ${reason}, and rejects nothing`, async () => {
    const timeout = reason === "timeout" ? ["--timeout", "0.5"] : [];
    const { code, results } = await grade([
      ...["--decompress", line, ...timeout],
      ...filtersFor(VALID, INVALID),
    ]);
    assertEquals([code, verdicts(results)], [1, { [INVALID]: reason, [VALID]: reason }]);
    assertMatch(results[INVALID].detail!, detail);
  });
}

systemTest("a command may exit without reading its input", async () => {
  const large = "gzip/encode/past-1-mib";
  const { results } = await grade(["--compress", "echo no >&2; exit 255", ...filtersFor(large)]);
  assertEquals(results[large].reason, "rejected_valid");
  assertEquals(results[large].detail, "compress exited with status 255: no");
});

systemTest("a command that cannot run is one usage error", async (folder) => {
  Deno.writeTextFileSync(`${folder}/not-executable`, "");
  for (
    const [line, cause] of [
      ["no-such-decoder -d", "not found"],
      ["no-such-decoder | cat", "not found"],
      ["./not-executable", "Permission denied"],
      ["cat |", "yntax error"],
      [" ", "it is empty"],
    ]
  ) {
    const { code, stdout, stderr } = await conform(["--decompress", line], folder);
    assertEquals([code, stdout], [2, ""], line);
    assertMatch(stderr, /^flatecheck: Cannot run the --decompress command: .*\n$/);
    assertStringIncludes(stderr, cause);
  }
});

systemTest("the options of a case reach a command, and no inherited one does", async (folder) => {
  const line = 'echo "$FLATECHECK_OPERATION $FLATECHECK_FORMAT ${FLATECHECK_LEVEL-unset}" >&2; ' +
    'cat "${FLATECHECK_DICTIONARY_FILE-/dev/null}" >dictionary; exit 1';
  const id = "raw/dictionary/phrase";
  const { results } = await grade(
    [
      ...["--decompress", line, "--format", "zlib", "--format", "raw", "--supports", "dictionary"],
      ...["--save-failures", "saved", ...filtersFor(id)],
    ],
    folder,
    { FLATECHECK_LEVEL: "3" },
  );
  assertStringIncludes(results[id].detail!, "decompress raw unset");
  const dictionary = Deno.readFileSync(`${folder}/dictionary`);
  assert(dictionary.length > 0);
  assertEquals(dictionary, Deno.readFileSync(`${folder}/saved/${id}.dictionary`));
});

systemTest("every variable of the protocol is documented, and holds its option", () => {
  const header = { name: "é", comment: "", extra: Uint8Array.of(0, 1), mtime: 7, os: 0 };
  const variables = environmentFor("compress", {
    ...{ format: "gzip", level: 0, windowBits: 9, dictionary: Uint8Array.of(2) },
    header: { ...header, text: true, headerCrc: false },
  });
  const page = Deno.readTextFileSync(`${ROOT}docs/grading.md`);
  const values = Object.entries(variables).map(([name, value]) => {
    assertStringIncludes(page, `| \`${name}\``);
    return name.endsWith("_FILE") ? [...Deno.readFileSync(value!)] : value;
  });
  assertEquals(values, ["compress", "gzip", "0", "9", [2], [0xe9], [], [0, 1], "7", "0", "1", "0"]);
});

systemTest("the Python adapter of the docs has ten lines, and passes", async (folder) => {
  const source = blocksOf("docs/grading.md", "python")[0];
  assertEquals(source.trimEnd().split("\n").length, 10);
  Deno.writeTextFileSync(`${folder}/adapter.py`, source);
  const ids = [VALID, "zlib/adler32/zero", "deflate/encode-level/1"];
  const { code, results } = await grade([
    ...["--format", "gzip,zlib,raw", "--supports", "level"],
    ...[
      "--decompress",
      "python3 adapter.py",
      "--compress",
      "python3 adapter.py",
      ...filtersFor(...ids),
    ],
  ], folder);
  assertEquals([code, ids.map((id) => results[id].outcome)], [0, ids.map(() => "pass")]);
}, { tools: ["python3"] });

systemTest("a huge case streams through pipes", async () => {
  const id = "huge/gzip/past-4-gib";
  // It stops after a little, which a runner that held all of the input would take long to see.
  const { results } = await grade([
    ...["--decompress", "gzip -dc | head -c 3000000", "--huge"],
    ...filtersFor(id),
  ]);
  assertMatch(results[id].detail!, /^decompressStream gave 3,000,000 bytes, expected [\d,]{13} /);
}, GZIP);
