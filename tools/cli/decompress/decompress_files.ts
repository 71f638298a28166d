import { ChunkDecoder } from "../../../lib/codec/decompressor.ts";
import type { DecompressOptions } from "../../../lib/codec/decompress_options.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { convertFiles } from "../common/convert_files.ts";
import type { FileFlags } from "../common/file_flags.ts";
import { type FramingFlags, framingOf } from "../common/framing_flags.ts";
import { plainPath } from "../common/suffixes.ts";

interface DecompressFlags extends FileFlags, FramingFlags, Pick<DecompressOptions, "engine"> {
  salvage?: boolean;
}

/** The work of the `decompress` command. */
export async function decompressFiles(paths: string[], flags: DecompressFlags): Promise<void> {
  if (paths.length === 0 && Deno.stdin.isTerminal()) {
    throw new UsageError("Cannot read compressed data from a terminal: name a file, or pipe it in");
  }
  const options = { ...await framingOf(flags), engine: flags.engine };
  await convertFiles(paths, {
    flags,
    salvages: flags.salvage,
    outputFor: (path) => plainPath(path, flags.suffix) ?? refuseName(path, flags.suffix),
    convert: ({ chunks }) => decompressChunks(chunks, options),
  });
}

function refuseName(path: string, suffix = ".gz"): never {
  throw new UsageError(
    `Cannot name the output of ${path}: expected a suffix such as ${suffix}, or else -c or -o`,
  );
}

async function* decompressChunks(
  chunks: AsyncIterable<Uint8Array>,
  options: DecompressOptions,
): AsyncGenerator<Uint8Array> {
  const decoder = new ChunkDecoder(options);
  function* drain(): Generator<Uint8Array> {
    for (let piece = decoder.next(); piece; piece = decoder.next()) yield piece;
  }
  for await (const chunk of chunks) {
    decoder.feed(chunk);
    yield* drain();
  }
  decoder.end();
  yield* drain();
}
