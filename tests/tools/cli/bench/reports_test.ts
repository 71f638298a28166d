import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { outline } from "../../../../tools/cli/bench/outline.ts";
import { htmlReport, markdownReport, textReport } from "../../../../tools/cli/bench/reports.ts";
import { browserTest } from "../../../support/browser.ts";
import { AWKWARD, AWKWARD_AS_SHOWN } from "../conform/reports/sample_run.ts";
import { DATA, sampleReport } from "./sample_report.ts";

Deno.test("the ratio is to the fastest peer of each row, and never to the ceiling", async () => {
  const report = await sampleReport(
    { mine: 40, steady: 10, uneven: ({ size }) => size > 2048 ? 40 : 2.5, native: 800 },
    { operations: ["decompress"] },
  );
  assertStringIncludes(
    textReport(report),
    `decompress gzip, one call: MB/s
size   data            mine  ratio     steady     uneven   native*
2 KiB  short      40.0  ±0%  4.00x  10.0  ±0%  2.50  ±0%  800  ±0%
4 KiB  long       40.0  ±0%  1.00x  10.0  ±0%  40.0  ±0%  800  ±0%
       geo. mean  40.0       2.00x  10.0       10.0       800
`,
  );
  assertStringIncludes(
    markdownReport(report),
    "|  | **geo. mean** | **40.0** | **2.00x** | **10.0** | **10.0** | **800** |",
  );
});

Deno.test("a peer's level is matched by the fastest level whose output is no larger", async () => {
  const report = await sampleReport({ mine: 1, peer: 1 }, {
    data: [DATA[0]],
    operations: ["compress"],
    levels: [1, 6, 9],
  });
  // The speed and the size at each level, of mine and of the peer in turn.
  const figures = [[90, 60], [50, 50], [40, 45], [20, 45], [10, 40], [5, 39]];
  report.measurements.forEach((one, index) => [one.speed, one.compressedSize] = figures[index]);
  assertEquals(outline(report).tables.at(-1)!.rows.map(({ cells }) => cells), [
    ["1", "0.80x at 6"],
    ["6", "2.00x at 6"],
    ["9", "none"],
  ]);
});

function hostileReport() {
  const fail = () => {
    throw new Error(AWKWARD);
  };
  return sampleReport({ [AWKWARD]: 20, peer: 10, broken: fail }, {
    data: [{ ...DATA[0], name: AWKWARD }],
    sizes: [64, 256, 2048],
    levels: [1, 9],
    operations: ["compress"],
    rounds: 1,
  });
}

Deno.test("names and errors stay text in a terminal and in Markdown", async () => {
  const report = await hostileReport();
  const [text, markdown] = [textReport(report), markdownReport(report)];
  assertStringIncludes(text, "broken failed 6 workloads");
  assert(text.split("\n").every((line) => line.length <= 100), text);
  assertEquals((text + markdown).match(/[^\P{C}\n]/gu), null);
  assertEquals(markdown.replace(/\\./g, "").match(/[<>&`[]/g), null);
});

browserTest("the HTML report of bench draws charts, in which names stay text", async (open) => {
  const page = await open(htmlReport(await hostileReport()));
  const titles = await page.locator("svg > title").allTextContents();
  assertEquals(
    titles,
    ["level 1", "level 9", "64 B", "256 B", "2 KiB"].map((part) =>
      `compress gzip, one call, ${part}, ${AWKWARD_AS_SHOWN}`
    ),
  );
  const heightOf = async (tooltip: string) =>
    (await page.locator("path.mark", { hasText: tooltip }).first().boundingBox())!.y;
  assert(await heightOf("64 B: 20.0 MB/s") < await heightOf("peer, 64 B: 10.0 MB/s"));
  assertEquals(await page.locator("img, script").count(), 0);
});
