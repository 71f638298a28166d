import { basename } from "node:path";
import { checkCompressOptions, type CompressOptions } from "../../../lib/codec/encoder.ts";
import { CompressStream } from "../../../lib/codec/compress_stream.ts";
import { transformChunks } from "../../../lib/codec/files/write_file.ts";
import type { GzipHeader } from "../../../lib/format/format.ts";
import type { Input } from "../common/convert_file.ts";
import { convertFiles } from "../common/convert_files.ts";
import { type FileFlags, plainPath, SUFFIXES } from "../common/file_flags.ts";
import { readDictionary } from "../common/framing_flags.ts";
import { type HeaderFlags, headerOf, LATEST_MTIME } from "../common/header_flags.ts";

interface CompressFlags
  extends FileFlags, HeaderFlags, Omit<CompressOptions, "dictionary" | "header"> {
  threads?: number;
  dictionary?: string;
  storeName?: boolean;
}

/** The work of the `compress` command. */
export async function compressFiles(paths: string[], flags: CompressFlags): Promise<void> {
  const { format = "gzip", level, windowBits, engine, threads, bgzf, storeName, force } = flags;
  const { suffix = SUFFIXES[format] } = flags;
  const header = headerOf(flags) ?? (storeName ? {} : undefined);
  const dictionary = flags.dictionary === undefined
    ? undefined
    : await readDictionary(flags.dictionary);
  const options = { format, level, windowBits, engine, threads, bgzf, dictionary, header };
  // A mistake is reported once, before any file is touched.
  checkCompressOptions(storeName ? { ...options, header: { name: "a", ...header } } : options);

  await convertFiles(paths, {
    flags,
    compresses: true,
    outputFor: (path) => force || plainPath(path, suffix) === undefined ? path + suffix : undefined,
    convert: (input) =>
      transformChunks(
        input.chunks,
        new CompressStream(
          storeName ? { ...options, header: { ...originOf(input), ...header } } : options,
        ),
      ),
  });
}

function originOf({ path, info }: Input): GzipHeader {
  if (!info?.isFile) return {};
  const seconds = Math.floor(Number(info.mtime) / 1000);
  // gzip gives these bytes back as the file's name, so they are the file system's and not Latin-1.
  const nameBytes = new TextEncoder().encode(basename(path));
  return { nameBytes, mtime: seconds > 0 && seconds <= LATEST_MTIME ? seconds : 0 };
}
