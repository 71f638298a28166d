import type { MemberInfo } from "../../../lib/codec/decompress_options.ts";
import {
  DecompressStream,
  type DecompressStreamOptions,
} from "../../../lib/codec/decompress_stream.ts";
import { transformChunks } from "../../../lib/codec/files/write_file.ts";
import { lacksBgzfEnd, MISSING_BGZF_END } from "../../../lib/format/bgzf.ts";
import type { FlateError } from "../../../lib/format/flate_error.ts";
import { plural } from "../../../lib/format/text.ts";
import { UsageError } from "../../targets/usage_error.ts";
import type { Input } from "../common/convert_file.ts";
import { convertFiles } from "../common/convert_files.ts";
import { type FileFlags, plainPath } from "../common/file_flags.ts";
import { type FramingFlags, framingOf } from "../common/framing_flags.ts";
import { salvage } from "./salvage.ts";

interface DecompressFlags
  extends
    FileFlags,
    FramingFlags,
    Pick<DecompressStreamOptions, "engine" | "tolerate" | "threads"> {
  salvage?: boolean;
}

/** The work of the `decompress` command. */
export async function decompressFiles(paths: string[], flags: DecompressFlags): Promise<void> {
  if (paths.length === 0 && Deno.stdin.isTerminal()) {
    throw new UsageError("Cannot read compressed data from a terminal: name a file, or pipe it in");
  }
  const { engine, tolerate, threads } = flags;
  const options = { ...await framingOf(flags), engine, tolerate, threads };
  await convertFiles(paths, {
    flags,
    salvages: flags.salvage,
    outputFor: (path) => plainPath(path, flags.suffix) ?? refuseName(path, flags.suffix),
    convert: (input) => decompressInput(input, { options, salvages: flags.salvage }),
  });
}

function refuseName(path: string, suffix = ".gz"): never {
  throw new UsageError(
    `Cannot name the output of ${path}: expected a suffix such as ${suffix}, or else -c or -o`,
  );
}

async function* decompressInput(
  { chunks, remarks }: Input,
  { options, salvages }: { options: DecompressStreamOptions; salvages?: boolean },
): AsyncGenerator<Uint8Array> {
  const tolerated: { first?: FlateError; count: number } = { count: 0 };
  let last: MemberInfo | undefined;
  const watched: DecompressStreamOptions = {
    ...options,
    onMember: (member) => last = member,
    onTolerated(error) {
      tolerated.first ??= error;
      tolerated.count++;
    },
  };
  yield* salvages
    ? salvage(chunks, watched, remarks.salvaged = { lost: [], verified: [], unverified: [] })
    : transformChunks(chunks, new DecompressStream(watched));

  const { first, count } = tolerated;
  const more = count > 1 ? `, and ${plural(count - 1, "more fault")}` : "";
  const warnings = [
    ...first ? [`Tolerated ${first.code} at byte ${first.offset}${more}`] : [],
    ...last && options.concatenated !== false && lacksBgzfEnd(last) ? [MISSING_BGZF_END] : [],
  ];
  if (count > 0) remarks.tolerated = count;
  if (warnings.length > 0) remarks.warnings = warnings;
}
