// `decompress --salvage`: decodes what it can, and after damage goes on at the next whole member.
import { Decoder } from "../../../lib/codec/decoder.ts";
import {
  checkDecompressOptions,
  type DecompressorOptions,
  type DecompressSettings,
} from "../../../lib/codec/decompress_options.ts";
import { explainFailure } from "../../../lib/codec/explain_failure.ts";
import { ByteBuffer } from "../../../lib/format/bytes.ts";
import { FlateError } from "../../../lib/format/flate_error.ts";
import { detectFormat } from "../../../lib/format/framing.ts";
import type { Range, Salvaged } from "../common/convert_file.ts";
import { type Damage, InputWindow, MemberFinder } from "./member_finder.ts";

const STEP = 64 * 1024;
/** Damaged data can pass for valid while it runs over the start of the next member, but not far. */
const LOOK_BACK = 4 * 2 ** 20;

/** Gives all that can be decoded, notes the ranges in `report`, and then throws the first fault. */
export async function* salvage(
  chunks: AsyncIterable<Uint8Array>,
  options: DecompressorOptions,
  report: Salvaged,
): AsyncGenerator<Uint8Array> {
  await using input = new InputWindow(chunks);
  const settings = checkDecompressOptions(options);
  await input.reach(STEP);
  const head = input.from(0).slice(0, STEP);
  const isWhole = input.hasEnded;
  // Only gzip has a signature to look for. A start that fits no format may be damaged gzip.
  const hasMembers = settings.formats.includes("gzip") && settings.concatenated !== false &&
    detectFormat(head) !== "zlib";
  const finder = new MemberFinder(input, settings.engine);
  let firstFault: unknown;

  for (let start: number | undefined = 0, written = 0; start !== undefined;) {
    const formats = start === 0 ? settings.formats : ["gzip" as const];
    const run: Run = yield* decodeRun(input, {
      ...options,
      start,
      settings: { ...settings, formats },
    });
    addRange(report.verified, written, written + run.verifiedSize);
    addRange(report.unverified, written + run.verifiedSize, written += run.size);
    if (!run.fault) break;
    firstFault ??= explainFailure(run.fault, { bytes: head, isWhole, settings });
    const damage: Damage = { start: run.verifiedEnd, faultOffset: start + run.fault.offset };
    start = hasMembers ? await finder.findAfter(damage, run.fault.code) : undefined;
    addRange(report.lost, damage.start, start ?? await input.skipToEnd());
  }
  if (firstFault) throw firstFault;
}

/** Members in a row, up to the end of the input or a fault. */
interface Run {
  /** The offset in the input after the last whole member. */
  verifiedEnd: number;
  verifiedSize: number;
  size: number;
  fault?: FlateError;
}

async function* decodeRun(
  input: InputWindow,
  { start, settings, onMember }: DecompressorOptions & {
    start: number;
    settings: DecompressSettings;
  },
): AsyncGenerator<Uint8Array, Run> {
  const decoder = new Decoder(settings);
  const run: Run = { verifiedEnd: start, verifiedSize: 0, size: 0 };
  // Small members are gathered, since each piece costs a write.
  const output = new ByteBuffer();
  try {
    for (let fed = start, isLast = false; !isLast;) {
      input.dropBefore(Math.max(run.verifiedEnd, fed - LOOK_BACK));
      await input.reach(fed + 1);
      const chunk = input.from(fed).subarray(0, STEP);
      fed += chunk.length;
      isLast = chunk.length === 0;
      if (isLast) decoder.end();
      else decoder.feed(chunk);
      for (let event; (event = decoder.nextEvent());) {
        if (event instanceof Uint8Array) {
          output.append(event);
          run.size += event.length;
        } else if (!event.isCut) {
          [run.verifiedEnd, run.verifiedSize] = [start + event.end, run.size];
          onMember?.(event);
        }
        if (output.length < STEP) continue;
        yield output.bytes;
        output.keepLast(0);
      }
    }
  } catch (error) {
    if (!(error instanceof FlateError)) throw error;
    run.fault = error;
  }
  if (output.length > 0) yield output.bytes;
  return run;
}

function addRange(ranges: Range[], start: number, end: number): void {
  if (start === end) return;
  if (ranges.at(-1)?.end === start) ranges.at(-1)!.end = end;
  else ranges.push({ start, end });
}
