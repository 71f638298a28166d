import { readHeader } from "../../../lib/codec/decompress.ts";
import { ByteBuffer } from "../../../lib/format/bytes.ts";
import { MAX_TEXT_LENGTH } from "../../../lib/format/gzip.ts";
import type { Header } from "../../../lib/format/format.ts";
import { type NormalizeOptions, Normalizer } from "../../../lib/inspect/normalize.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { type FramingFlags, framingOf } from "../common/framing_flags.ts";
import { type HeaderFlags, headerOf } from "../common/header_flags.ts";
import { inputName, readChunks, readStart } from "../common/input.ts";
import { describeError, warn } from "../common/output.ts";
import { Progress } from "../common/progress.ts";
import { writeOutput } from "../common/write_output.ts";

/** Room for a name, a comment, and all other fields. */
const LONGEST_HEADER = 3 * MAX_TEXT_LENGTH;

interface NormalizeFlags extends FramingFlags, HeaderFlags {
  output?: string;
  force?: boolean;
  join?: boolean;
  headerFrom?: string;
}

/** The work of the `normalize` command. */
export async function normalizeFile(path: string, flags: NormalizeFlags): Promise<void> {
  const { output = "-", force, join, headerFrom } = flags;
  if (path === "-" && headerFrom === "-") {
    throw new UsageError("Cannot read both the data and its header from standard input");
  }
  let header = headerOf(flags);
  if (headerFrom !== undefined) {
    const model = await readFirstHeader(headerFrom);
    if (header && model.format !== "gzip") {
      throw new UsageError(
        `Cannot set ${Object.keys(header).join(", ")}: ${inputName(headerFrom)} has a ` +
          `${model.format} header, expected a gzip header`,
      );
    }
    header = { ...model, ...header };
  }
  const options = { ...await framingOf(flags), header, join };
  await writeOutput(output, normalizedChunks(path, options), { force, isCompressed: true });
}

async function* normalizedChunks(
  path: string,
  options: NormalizeOptions,
): AsyncGenerator<Uint8Array> {
  using progress = new Progress();
  const output = new ByteBuffer();
  const normalizer = new Normalizer((bytes) => output.append(bytes), options);
  for await (const chunk of readChunks(path, progress)) {
    const step = normalizer.safeChunkLength;
    for (let at = 0; at < chunk.length && normalizer.wantsInput; at += step) {
      normalizer.push(chunk.subarray(at, at + step));
      if (!normalizer.wantsInput) break;
      yield output.bytes;
      output.keepLast(0);
    }
    if (!normalizer.wantsInput) break;
  }
  normalizer.finish();
  if (normalizer.dropsBgzf) {
    progress.clear();
    warn("The result is valid gzip, but not BGZF: bgzip and tabix cannot index it");
  }
  yield output.bytes;
}

async function readFirstHeader(path: string): Promise<Header> {
  const start = await readStart(path, LONGEST_HEADER);
  try {
    return readHeader(start);
  } catch (error) {
    throw new UsageError(`Cannot use --header-from ${path}. ${describeError(error)}`);
  }
}
