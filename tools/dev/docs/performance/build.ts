// Measures the codec on the given files, and writes the figures and charts of docs/performance.md.
import { parseArgs } from "node:util";
import { messageOf } from "../../../../lib/format/text.ts";
import { EXIT_TROUBLE } from "../../../cli/common/output.ts";
import { UsageError } from "../../../targets/usage_error.ts";
import { runDeno } from "../run_deno.ts";
import { measureFigures } from "./measure_figures.ts";
import { renderCharts, renderFigures, replaceFigures } from "./render_figures.ts";

const DOCS = new URL("../../../../docs/", import.meta.url);
const PAGE = new URL("performance.md", DOCS);

try {
  const { positionals: files, values: { about } } = parseArgs({
    args: Deno.args,
    allowPositionals: true,
    options: { about: { type: "string" } },
  });
  if (files.length === 0 || !about) {
    throw new UsageError(
      "Cannot measure: expected files of 8 MiB, and --about with a sentence on what they hold",
    );
  }
  const figures = await measureFigures(files);
  const page = replaceFigures(await Deno.readTextFile(PAGE), renderFigures(figures, about));
  await Deno.writeTextFile(PAGE, page);
  for (const [name, svg] of Object.entries(renderCharts(figures))) {
    await Deno.writeTextFile(new URL(name, DOCS), svg);
  }
  await runDeno(["fmt", "docs/performance.md"]);
  console.log("Wrote docs/performance.md and its charts");
} catch (error) {
  console.error("%s", messageOf(error));
  Deno.exit(EXIT_TROUBLE);
}
