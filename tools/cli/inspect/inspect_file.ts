import { Inspector } from "../../../lib/inspect/inspect.ts";
import { EXIT_FAILURE, printLast } from "../common/output.ts";
import { type FramingFlags, framingOf } from "../common/framing_flags.ts";
import { readChunks } from "../common/input.ts";
import { Progress } from "../common/progress.ts";
import { conclusion } from "./conclusion.ts";
import { FaultExcerpt } from "./fault_excerpt.ts";
import { jsonView } from "./json_view.ts";
import { Printer } from "./view.ts";
import { listing, overview } from "./text_views.ts";

interface InspectFlags extends FramingFlags {
  hex?: boolean;
  blocks?: boolean;
  symbols?: boolean;
  json?: boolean;
}

/** The work of the `inspect` command. */
export async function inspectFile(path: string, flags: InspectFlags): Promise<void> {
  const { symbols = false, blocks = symbols, hex = blocks, json } = flags;
  using progress = new Progress();
  const printer = new Printer(progress);
  const createView = json ? jsonView : hex ? listing : overview;
  const view = createView({ printer, blocks, symbols, fault: () => inspector.fault });
  const inspector: Inspector = new Inspector(await framingOf(flags), view.listener);
  const excerpt = new FaultExcerpt();
  for await (const chunk of readChunks(path, progress)) {
    inspector.push(chunk);
    excerpt.add(chunk, inspector.fault?.offset);
    if (inspector.fault) Deno.exitCode = EXIT_FAILURE;
    printer.flush();
    if (!inspector.wantsInput) break;
  }
  const summary = inspector.finish();
  if (summary.fault) Deno.exitCode = EXIT_FAILURE;
  view.finish(summary);
  if (!json) printer.lines(conclusion(summary, excerpt));
  printer.flush(printLast);
}
