import { type Bytes, textToBytes } from "../../format/bytes.ts";
import { FlateError } from "../../format/flate_error.ts";
import { DEFLATE_METHOD } from "../../format/format.ts";
import { ID1, ID2, RESERVED_FLAGS } from "../../format/gzip.ts";
import { checkBoolean } from "../../format/validate.ts";
import { CompressStream, type CompressStreamOptions } from "../compress_stream.ts";
import { Decoder } from "../decoder.ts";
import { explainFailure } from "../explain_failure.ts";
import { checkDecompressOptions } from "../decompress_options.ts";
import { checkCompressOptions } from "../encoder.ts";
import { type Content, SEEK_START, StoredContent } from "./content.ts";
import {
  checkPath,
  findDestination,
  isSameFile,
  pathText,
  replaceFile,
  unlessMissing,
  writeChunks,
  writeSpecialFile,
} from "./file_system.ts";

/** How to write a compressed file. */
export interface WriteFileOptions extends CompressStreamOptions {
  /**
   * Adds a member to a gzip file, or starts one. A file that is not gzip, or does not end with a
   * whole member, is refused with a `FlateError`.
   */
  append?: boolean;
}

/**
 * Compresses `data` into a file, as gzip unless `format` says otherwise. A file that exists is
 * replaced atomically and keeps its mode. After any failure, also of an append, the old content is
 * whole. Needs Deno, and permission to read and write in the file's folder.
 *
 * @example
 * ```ts
 * import { writeFile } from "@flatecheck/flatecheck";
 *
 * async function log(line: string): Promise<void> {
 *   await writeFile("events.log.gz", `${line}\n`, { append: true });
 * }
 * ```
 */
export async function writeFile(
  path: string | URL,
  data: Bytes | string | ReadableStream<Bytes | string>,
  options: WriteFileOptions = {},
): Promise<void> {
  checkPath(path);
  const { format } = checkCompressOptions(options);
  const { append = false } = options;
  if (checkBoolean("append", append) && format !== "gzip") {
    throw new TypeError(`Cannot use append: the format is "${format}", and only gzip has members`);
  }
  const chunks = data instanceof ReadableStream ? data : [textToBytes(data)];
  await (append ? appendMember : replaceFile)(pathText(path), compressChunks(chunks, options));
}

type Chunk = Bytes | string;

/**
 * Compresses `chunks`, which are not touched until output is asked for. Unlike a pipe, it asks for
 * a chunk only when it is done with the last, so they may be lent.
 */
export async function* compressChunks(
  chunks: AsyncIterable<Chunk> | Iterable<Chunk>,
  options: CompressStreamOptions,
): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new CompressStream(options);
  const writer = writable.getWriter();
  const feed = async () => {
    for await (const chunk of chunks) await writer.write(chunk);
    await writer.close();
  };
  // A failure on either side reaches the caller through `readable`.
  feed().catch((reason) => writer.abort(reason)).catch(() => {});
  yield* readable;
}

const LONGEST_WAIT_MILLISECONDS = 50;

/** Adds the gzip member in `chunks` to a file in place, and takes it back after a failure. */
export async function appendMember(path: string, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  const destination = await findDestination(path);
  if (destination.isSpecial) return await writeSpecialFile(destination, chunks);

  const { file, size } = await openLocked(destination.path);
  try {
    const end = size === 0 ? 0 : await findPlaceToAppend(file, path);
    try {
      await file.seek(end, SEEK_START);
      await writeChunks(file, chunks);
      await file.sync();
    } catch (error) {
      await file.truncate(end);
      // Zero padding that was written over comes back by growing the file.
      if (size > end) await file.truncate(size);
      if (size === 0 && !destination.info) await Deno.remove(destination.path);
      throw error;
    }
  } finally {
    file.close();
  }
}

/** Opens or creates the file, and waits until no other append is under way. */
async function openLocked(path: string): Promise<{ file: Deno.FsFile; size: number }> {
  for (let wait = 1;; wait = Math.min(2 * wait, LONGEST_WAIT_MILLISECONDS)) {
    // Waiting in `lock` would hold one of the few threads that the lock's owner needs for its I/O.
    const file = Deno.openSync(path, { read: true, write: true, create: true });
    let locked: Deno.FileInfo | undefined;
    try {
      if (file.tryLockSync(true)) {
        const [opened, named] = [await file.stat(), await Deno.stat(path).catch(unlessMissing)];
        // The last owner may have removed the file.
        if (named && isSameFile(opened, named)) locked = opened;
      }
    } finally {
      if (!locked) file.close();
    }
    if (locked) return { file, size: locked.size };
    await new Promise((resolve) => setTimeout(resolve, wait));
  }
}

async function findPlaceToAppend(file: Deno.FsFile, path: string): Promise<number> {
  try {
    return await findGzipEnd(new StoredContent(file, { isSeekable: true }));
  } catch (error) {
    if (!(error instanceof FlateError)) throw error;
    const problem = error.code === "unknown_format"
      ? "it is not gzip"
      : "it is damaged, so what is added could not be read";
    throw new FlateError(`Cannot append to ${path}: ${problem}. ${error.message}`, error);
  }
}

// A member that is appended can be read only if it comes straight after a whole one.

/** The bytes that open a member may occur in the data too. After this many, all is decoded. */
const MAX_GUESSES = 8;
const SCAN_STEP = 64 * 1024;
/** ID1, ID2, CM and FLG. */
const SIGNATURE_LENGTH = 4;

/**
 * Where the last member ends, which is before any zero padding. Throws a `FlateError` unless the
 * content starts as gzip and ends with a whole member. Only that member is decoded, so that a run
 * of appends takes linear time.
 */
export async function findGzipEnd(stored: Content): Promise<number> {
  const size = await stored.size();
  const head = (await stored.at(0)).slice();
  if (opensMember(head, 0)) {
    let start = size;
    for (let guess = 0; guess < MAX_GUESSES; guess++) {
      start = await findSignatureBefore(stored, start);
      if (start === 0) break;
      try {
        return await decodeToEnd(stored, start);
      } catch (error) {
        if (!(error instanceof FlateError)) throw error;
      }
    }
  }
  return await decodeToEnd(stored, 0).catch((error) => {
    const settings = checkDecompressOptions({ format: "gzip" });
    throw explainFailure(error, { bytes: head, isWhole: head.length === size, settings });
  });
}

function opensMember(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === ID1 && bytes[at + 1] === ID2 && bytes[at + 2] === DEFLATE_METHOD &&
    (bytes[at + 3] & RESERVED_FLAGS) === 0;
}

async function findSignatureBefore(stored: Content, limit: number): Promise<number> {
  for (let end = limit; end > 0; end -= SCAN_STEP) {
    const start = Math.max(0, end - SCAN_STEP);
    const bytes = (await stored.at(start)).subarray(0, end - start + SIGNATURE_LENGTH - 1);
    for (let at = end - start - 1; at >= 0; at--) {
      if (opensMember(bytes, at)) return start + at;
    }
  }
  return 0;
}

async function decodeToEnd(stored: Content, start: number): Promise<number> {
  const decoder = new Decoder(checkDecompressOptions({ format: "gzip" }));
  let end = start;
  for (let position = start;;) {
    const chunk = await stored.at(position);
    position += chunk.length;
    if (chunk.length > 0) decoder.feed(chunk);
    else decoder.end();
    for (let event = decoder.nextEvent(); event; event = decoder.nextEvent()) {
      if (!(event instanceof Uint8Array)) end = start + event.end;
    }
    if (chunk.length === 0) return end;
  }
}
