import { withHint } from "../../../lib/format/flate_error.ts";
import { formatSize } from "../../../lib/format/text.ts";
import { Differ } from "../../../lib/inspect/diff/diff.ts";
import type { Diff } from "../../../lib/inspect/diff/difference.ts";
import type { Fault } from "../../../lib/inspect/reference/fault.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { type FramingFlags, framingOf } from "../common/framing_flags.ts";
import { readChunks } from "../common/input.ts";
import { asFlag, EXIT_FAILURE, JSON_VERSION, printLast, toJson } from "../common/output.ts";
import { Progress } from "../common/progress.ts";
import { paragraph } from "../common/text_layout.ts";

const MEANINGS: Record<Diff["verdict"], string> = {
  identical: "the two are the same, byte for byte",
  header: "the content and the compressed data are the same, and only header fields differ",
  encoding: "the content is the same, but it is written in another way",
  content: "the content differs",
};

/** The work of the `diff` command. */
export async function diffFiles(
  [a, b]: [string, string],
  flags: FramingFlags & { json?: boolean },
): Promise<void> {
  if (a === "-" && b === "-") {
    throw new UsageError("Cannot compare standard input with itself: name at least one file");
  }
  const differ = new Differ(await framingOf(flags));
  {
    using progress = new Progress();
    const total = await sizeOf(a) + await sizeOf(b);
    await using ofA = readChunks(a);
    await using ofB = readChunks(b);
    for (let side, done = 0; (side = differ.advance());) {
      const chunk: Uint8Array | undefined = (await (side === "a" ? ofA : ofB).next()).value;
      differ.feed(side, chunk);
      done += chunk?.length ?? 0;
      progress.update(`${formatSize(done)} of both inputs`, total ? done / total : undefined);
    }
  }
  const result = differ.result(flags.json ? undefined : asFlag);
  // Identical inputs have no difference to carry the fault that they share.
  const fault = result.verdict === "identical" ? differ.faultOf("a") : undefined;
  if (result.verdict !== "identical" || fault) Deno.exitCode = EXIT_FAILURE;
  const json = { version: JSON_VERSION, ...result, fault };
  printLast(`${flags.json ? toJson(json, 2) : describe(result, fault)}\n`);
}

/** NaN for a pipe, whose size is not known, and for what reading will refuse. */
async function sizeOf(path: string): Promise<number> {
  const info = path === "-" ? undefined : await Deno.stat(path).catch(() => undefined);
  return info?.isFile ? info.size : NaN;
}

function describe({ verdict, differences }: Diff, sharedFault: Fault | undefined): string {
  const isUnproven = verdict === "content" && !differences.some(({ kind }) => kind === "content");
  const meaning = isUnproven ? "bad data leaves the content unproven" : MEANINGS[verdict];
  const messages = differences.map(({ message }) => message);
  if (sharedFault) {
    messages.push(withHint(`Neither is valid: ${sharedFault.message}`, sharedFault.hint, asFlag));
  }
  const items = messages.flatMap((message) => paragraph(message, "- "));
  return [`${verdict}: ${meaning}`, ...items].join("\n");
}
