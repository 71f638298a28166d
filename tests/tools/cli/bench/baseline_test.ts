import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { compareWithBaseline, parseBaseline } from "../../../../tools/cli/bench/baseline.ts";
import { textReport } from "../../../../tools/cli/bench/reports.ts";
import { UsageError } from "../../../../tools/targets/usage_error.ts";
import { sampleReport } from "./sample_report.ts";

const SAVED = JSON.stringify(await sampleReport({ mine: 20, peer: 10, native: 40 }));

async function compare(...args: Parameters<typeof sampleReport>) {
  const report = await sampleReport(...args);
  return { ...report, baseline: compareWithBaseline(report, parseBaseline(SAVED, "saved.json")) };
}

Deno.test("a slower machine, a small fall and a faster ceiling are no regression", async () => {
  const runs: Record<string, number>[] = [
    { mine: 2, peer: 1 },
    { mine: 15, peer: 10 },
    { mine: 20, peer: 10, native: 400 },
  ];
  for (const speeds of runs) {
    assertEquals((await compare(speeds)).baseline, { compared: 4, regressions: [] });
  }
});

Deno.test("a ratio that falls well below the saved one is named, on a faster machine too", async () => {
  const report = await compare({ mine: ({ size }) => size > 2048 ? 130 : 200, peer: 100 });
  assertEquals(
    report.baseline.regressions.map((one) => [one.operation, one.data, one.before, one.after]),
    [["compress", "long", 2, 1.3], ["decompress", "long", 2, 1.3]],
  );
  assertStringIncludes(
    textReport(report),
    "2 of 4 ratios to a peer fell below 70% of the baseline\n" +
      "  compress gzip, one call, level 6, 4 KiB, long: 1.30x peer, was 2.00x\n",
  );
});

Deno.test("a fall within the spread of the rounds is no regression", async () => {
  let calls = 0;
  const { baseline } = await compare({ mine: () => ++calls % 2 ? 20 : 5, peer: 10 });
  assertEquals(baseline, { compared: 4, regressions: [] });
});

Deno.test("only what both runs have is compared", async () => {
  const other = await compare({ mine: 1, peer: 10 }, { levels: [1] });
  assertEquals(other.baseline.regressions.map(({ operation }) => operation), [
    "decompress",
    "decompress",
  ]);
  assertEquals((await compare({ mine: 1, stranger: 10 })).baseline.compared, 0);
});

Deno.test("a file that is no baseline is refused, with the reason", () => {
  const reasons = {
    "": "it is empty",
    "Deno 2 on Abacus": "it is not JSON",
    "null": "it has no version",
    '{"version":2}': "from a newer flatecheck",
    '{"version":1,"reports":[]}': "it has no measurements",
    [SAVED.replace('"speeds":[20', '"speeds":["20"')]: "measurements[0] is damaged",
  };
  for (const [text, reason] of Object.entries(reasons)) {
    assertThrows(() => parseBaseline(text, "saved.json"), UsageError, reason);
  }
});
