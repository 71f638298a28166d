// The bridges that are shipped: in docs/bridge.md, and as programs.
import { assertEquals, assertStringIncludes } from "@std/assert";
import { decodeLatin1, encodeLatin1, fromHex } from "../../../../lib/format/text.ts";
import { conform, filtersFor, grade, VALID, verdicts } from "../../../support/conform.ts";
import { ROOT, run, systemTest } from "../../../support/system.ts";

function blocksOfPage(language: string) {
  const page = Deno.readTextFileSync(`${ROOT}docs/bridge.md`);
  return [...page.matchAll(new RegExp("```" + language + "\n([^]*?)```", "g"))].map(([, t]) => t);
}

const exchanges = () => blocksOfPage("text").filter((block) => /^[<>]/.test(block));

/** The bytes that one side sends in an exchange, as Latin-1. */
function sideOf(exchange: string, mark: "<" | ">") {
  return exchange.split("\n").filter((line) => line[0] === mark).map((line) => line.slice(2))
    .map((text) => text[0] === "[" ? decodeLatin1(fromHex(text.replace(/\W/g, ""))) : text)
    .map((text) => `${text}\n`).join("");
}

async function answerOf([program, ...args]: string[], exchange: string) {
  const { bytes } = await run(program, args, { input: encodeLatin1(sideOf(exchange, ">")) });
  return decodeLatin1(bytes);
}

systemTest("the page's bridge in C talks as the page shows, and is graded", async (folder) => {
  Deno.writeTextFileSync(`${folder}/bridge.c`, blocksOfPage("c")[0]);
  const flags = ["-Wall", "-Werror", "bridge.c", "-o", "bridge", "-ldeflate"];
  assertEquals((await run("cc", flags, { cwd: folder })).stderr, "");
  const [exchange] = exchanges();
  assertEquals(await answerOf([`${folder}/bridge`], exchange), sideOf(exchange, "<"));

  const expected = { "raw/view/every-offset": "pass", "deflate/blocks/reserved-type-last": "pass" };
  const filters = filtersFor(VALID, ...Object.keys(expected));
  const { code, reports, results } = await grade(["--bridge", "./bridge", ...filters], folder);
  assertEquals([code, reports[0].implementation], [0, "libdeflate"]);
  assertEquals(verdicts(results), { ...expected, [VALID]: "skip" });
}, { tools: ["cc", "libdeflate-gzip"] });

systemTest("the page's exchanges on streams and steps are those of the Python bridge", async () => {
  const [, stream, steps] = exchanges();
  const python = ["python3", `${ROOT}tools/targets/bridge/programs/bridge.py`];
  const [, answers] = (await answerOf(python, stream + steps)).split("\nready\n");
  assertEquals(answers, sideOf(stream + steps, "<"));
}, { tools: ["python3"] });

systemTest("a bridge is built once for each compiler, also by two runs at once", async (folder) => {
  // This compiler logs its builds, and its product is a script that only greets.
  const compiler = (version: string) =>
    Deno.writeTextFileSync(
      `${folder}/go`,
      `#!/bin/sh
      [ $1 = build ] || exec echo ${version}
      [ ${version} = broken ] && echo 'no linker' >&2 && exit 1
      echo >> '${folder}/builds'
      printf '#!/bin/sh\\necho "flatecheck-bridge 1\\noffer compress raw\\nready"; cat' > bridge
      chmod +x bridge`,
      { mode: 0o755 },
    );
  const env = { PATH: `${folder}:${Deno.env.get("PATH")}`, XDG_CACHE_HOME: `${folder}/cache` };
  const start = () => conform(["go", ...filtersFor(VALID)], folder, env);
  const builds = () => Deno.statSync(`${folder}/builds`).size;
  const cached = () => [...Deno.readDirSync(`${folder}/cache/flatecheck`)].length;

  // Status 1 says that it started, and that it offers nothing for this case.
  compiler("1");
  assertEquals((await Promise.all([start(), start()])).map(({ code }) => code), [1, 1]);
  const before = builds();
  assertEquals([(await start()).code, builds(), cached()], [1, before, 1]);
  compiler("broken");
  assertStringIncludes((await start()).stderr, "Cannot build the go bridge: no linker");
  assertEquals(cached(), 1);
});
