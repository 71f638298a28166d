// Adds a member to a gzip file in place. It can be read only if it comes straight after a whole one.
import {
  BGZF_END_LENGTH,
  bgzfBlockSizeAt,
  bgzfEndOfFile,
  endsWithBgzfEnd,
} from "../../format/bgzf.ts";
import { readUint16LE } from "../../format/bytes.ts";
import { FlateError, hintedError } from "../../format/flate_error.ts";
import { FEXTRA, FIXED_HEADER_LENGTH, opensMember } from "../../format/gzip.ts";
import { Decoder } from "../decoder.ts";
import { checkDecompressOptions } from "../decompress_options.ts";
import { explainFailure } from "../explain_failure.ts";
import { type Content, readExactly, SEEK_START, StoredContent } from "./content.ts";
import {
  findDestination,
  isSameFile,
  syncFolderOf,
  unlessMissing,
  writeChunks,
  writeSpecialFile,
} from "./file_system.ts";

const LONGEST_WAIT_MILLISECONDS = 50;
/** The bytes that open a member may occur in the data too. After this many, all is decoded. */
const MAX_GUESSES = 8;
const SCAN_STEP = 64 * 1024;
/** ID1, ID2, CM and FLG. */
const SIGNATURE_LENGTH = 4;
/** The most bytes of a stored block or an extra field, with what announces them. */
const LONGEST_VERBATIM = 0xffff + FIXED_HEADER_LENGTH + 2;

/**
 * Appends what `compress` gives, and takes it back after a failure. `compress` is told whether the
 * file is BGZF, or nothing if it has no content yet.
 */
export async function appendMember(
  path: string,
  compress: (isBgzf?: boolean) => { chunks: AsyncIterable<Uint8Array>; bgzf: boolean },
): Promise<void> {
  const destination = await findDestination(path);
  if (destination.isSpecial) return await writeSpecialFile(destination, compress().chunks);

  const { file, size } = await openLocked(destination.path);
  try {
    const stored = new StoredContent(file, { isSeekable: true });
    const end = size === 0 ? 0 : await findPlaceToAppend(stored, path);
    const isBgzf = size === 0 ? undefined : bgzfBlockSizeAt(await stored.at(0), 0) !== undefined;
    const { chunks, bgzf } = compress(isBgzf);
    // An end-of-file block in the middle would hide a cut there, and old readers stop at it.
    const replacesEnd = bgzf && end >= BGZF_END_LENGTH &&
      endsWithBgzfEnd(await readExactly(stored, end - BGZF_END_LENGTH, BGZF_END_LENGTH));
    const start = replacesEnd ? end - BGZF_END_LENGTH : end;
    try {
      await file.seek(start, SEEK_START);
      await writeChunks(file, chunks);
      await file.sync();
      if (size === 0) await syncFolderOf(destination.path);
    } catch (error) {
      await file.truncate(end);
      await file.seek(start, SEEK_START);
      if (replacesEnd) await writeChunks(file, [bgzfEndOfFile()]);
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

async function findPlaceToAppend(stored: Content, path: string): Promise<number> {
  try {
    return await findGzipEnd(stored);
  } catch (error) {
    if (!(error instanceof FlateError)) throw error;
    const problem = error.code === "unknown_format"
      ? "it is not gzip"
      : "it is damaged, so what is added could not be read";
    throw hintedError(`Cannot append to ${path}: ${problem}. ${error.problem}`, error);
  }
}

/**
 * Where the last member ends, which is before any zero padding. Throws a `FlateError` unless the
 * content starts as gzip and ends with a whole member. As a rule only the last members are decoded,
 * so that a run of appends takes linear time.
 */
async function findGzipEnd(stored: Content): Promise<number> {
  const size = await stored.size();
  const head = (await stored.at(0)).slice();
  for (let guess = 0, limit = size; guess < MAX_GUESSES && opensMember(head, 0); guess++) {
    const start = limit = await findSignatureBefore(stored, limit);
    if (start === 0) break;
    try {
      const end = await decodeToEnd(stored, start);
      const container = await findContainer(stored, { start, end });
      if (container === undefined) return end;
      limit = container;
    } catch (error) {
      if (!(error instanceof FlateError)) throw error;
    }
  }
  return await decodeToEnd(stored, 0).catch((error) => {
    const settings = checkDecompressOptions({ format: "gzip" });
    throw explainFailure(error, { bytes: head, isWhole: head.length === size, settings });
  });
}

/**
 * Members that look whole may be mere data in a member that is cut. gzip holds bytes as they are
 * only in a stored block or an extra field, so this looks for the start of one that would cover the
 * range. Other data often looks like that too, which only costs a start further back.
 */
async function findContainer(
  stored: Content,
  { start, end }: { start: number; end: number },
): Promise<number | undefined> {
  const from = Math.max(0, end - LONGEST_VERBATIM);
  if (from >= start) return undefined;
  const bytes = await readExactly(stored, from, start - from);
  const covers = (lengthAt: number, dataAt: number) =>
    dataAt <= bytes.length && from + dataAt + readUint16LE(bytes, lengthAt) >= end;
  for (let at = 0; at < bytes.length; at++) {
    const isStored = (bytes[at] ^ bytes[at + 2]) === 0xff &&
      (bytes[at + 1] ^ bytes[at + 3]) === 0xff;
    if (isStored && covers(at, at + 4)) return from + at;
    const hasExtra = opensMember(bytes, at) && bytes[at + 3] & FEXTRA;
    const xlenAt = at + FIXED_HEADER_LENGTH;
    if (hasExtra && covers(xlenAt, xlenAt + 2)) return from + at + 1;
  }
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
