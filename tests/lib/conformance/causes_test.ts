import { assert, assertEquals, assertMatch } from "@std/assert";
import { likelyCauses } from "../../../lib/conformance/causes/causes.ts";
import { selectCases } from "../../../lib/conformance/run/select_cases.ts";
import { decompress, type Implementation, runConformance } from "../../../mod.ts";
import { only } from "../../support/grading.ts";

const filter = ["gzip/*", "zlib/adler32", "!*/long-block/*", "!*/size/*", "!*/producer/*"];

async function causesOf(decode: Implementation["decompress"]) {
  const { results } = await runConformance(only({ decompress: decode }), { filter });
  const cases = new Map((await selectCases({ filter })).map((one) => [one.id, one]));
  return likelyCauses(cases, { profile: "rfc", results });
}

const FIRST_ONLY = { concatenated: false, trailing: "ignore" } as const;

Deno.test("one bug is one cause, named by what its inputs share", async () => {
  const causes = await causesOf((data, options) => decompress(data, { ...options, ...FIRST_ONLY }));
  assertEquals(causes.length, 1);
  assertMatch(causes[0].title, /^gives wrong output .*when given more than one member$/);
  assert(causes[0].results.length > 30);
});

Deno.test("two bugs are two causes, and wrong output comes first", async () => {
  const causes = await causesOf((data, options) =>
    options.format === "zlib"
      ? decompress(data, { ...options, tolerate: ["bad_checksum"] })
      : decompress(data, { ...options, ...FIRST_ONLY })
  );
  assertEquals(causes.map(({ reason }) => reason), ["wrong_output", "accepted_invalid"]);
  assertEquals(causes[1].title, "accepts invalid data when given a wrong Adler-32");
});
