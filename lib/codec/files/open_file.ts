import { toBytes } from "../../format/bytes.ts";
import { checkInteger } from "../../format/validate.ts";
import type { DecompressOptions } from "../decompress_options.ts";
import {
  type Content,
  SEEK_CURRENT,
  SEEK_END,
  SEEK_START,
  type Source,
  StoredContent,
} from "./content.ts";
import { checkReadOptions, openContent, openSource, type ReadSettings } from "./read_file.ts";

/**
 * An open file, read like a `Deno.FsFile`. Every position counts decoded bytes. Calls that overlap
 * are served in the order in which they were made.
 */
export interface DecodedFile extends
  // Disposable and AsyncDisposable, spelled so that they vanish where TypeScript's lib lacks them.
  Record<SymbolConstructor["dispose" & keyof SymbolConstructor], () => void>,
  Record<SymbolConstructor["asyncDispose" & keyof SymbolConstructor], () => Promise<void>> {
  /** The bytes from the position on. It closes the file when it ends, fails or is cancelled. */
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /**
   * Reads into `buffer`, and gives the number of bytes, or null at the end. Damage throws a
   * `FlateError`, once the bytes before it have been read.
   */
  read(buffer: Uint8Array): Promise<number | null>;
  /**
   * Moves the position, and gives the new one. `whence` is a `Deno.SeekMode`: 0 for the start (the
   * default), 1 for the position, 2 for the end. Finding the end decodes the file once,
   * unless it is BGZF.
   */
  seek(offset: number | bigint, whence?: 0 | 1 | 2): Promise<number>;
  /** Closes the file, unless it is closed already. */
  close(): void;
}

/** A line splitter turns a whole piece into strings at once, so pieces are kept small. */
const PIECE_SIZE = 64 * 1024;

/** A position in a file's content, with the calls that use and move it. */
export class FileCursor implements DecodedFile {
  readonly #source: Source;
  readonly #stored: StoredContent;
  readonly #settings: ReadSettings;
  /** Is found on first use, since a pipe may have nothing to say when it is opened. */
  #content: Content | undefined;
  #readable: ReadableStream<Uint8Array<ArrayBuffer>> | undefined;
  #position = 0;
  #isClosed = false;
  #lastCall: Promise<unknown> = Promise.resolve();

  constructor(
    source: Source,
    { isSeekable, settings }: { isSeekable: boolean; settings: ReadSettings },
  ) {
    this.#source = source;
    this.#stored = new StoredContent(source, { isSeekable });
    this.#settings = settings;
  }

  get readable(): ReadableStream<Uint8Array<ArrayBuffer>> {
    return this.#readable ??= new ReadableStream({
      type: "bytes",
      autoAllocateChunkSize: PIECE_SIZE,
      pull: async (controller) => {
        const request = controller.byobRequest!;
        try {
          const count = await this.read(toBytes(request.view!));
          if (count === null) {
            this.close();
            controller.close();
          }
          request.respond(count ?? 0);
        } catch (error) {
          this.close();
          throw error;
        }
      },
      cancel: () => this.close(),
    });
  }

  read(buffer: Uint8Array): Promise<number | null> {
    return this.#inTurn("read", async (content) => {
      const target = toBytes(buffer, "buffer");
      let count = 0;
      while (count < target.length) {
        // A failure comes again on the next call, so the bytes before it are handed over first.
        const bytes = await content.at(this.#position).catch((error) => {
          if (count === 0) throw error;
        });
        if (!bytes?.length) return count || null;
        const taken = bytes.subarray(0, target.length - count);
        target.set(taken, count);
        count += taken.length;
        this.#position += taken.length;
        // A pipe may take any time to give more.
        if (!this.#stored.isSeekable) break;
      }
      return count;
    });
  }

  seek(offset: number | bigint, whence: 0 | 1 | 2 = SEEK_START): Promise<number> {
    return this.#inTurn("seek", async (content) => {
      const { MIN_SAFE_INTEGER, MAX_SAFE_INTEGER } = Number;
      const number = typeof offset === "bigint" ? Number(offset) : offset;
      let position = checkInteger("offset", number, [MIN_SAFE_INTEGER, MAX_SAFE_INTEGER]);
      checkInteger("whence", whence, [SEEK_START, SEEK_END]);
      if (whence === SEEK_CURRENT) position += this.#position;
      if (!this.#stored.isSeekable && (whence === SEEK_END || position < this.#position)) {
        throw new TypeError("Cannot seek back, or from the end: the file is a pipe or a device");
      }
      if (whence === SEEK_END) position += await content.size();
      if (position < 0 || position > MAX_SAFE_INTEGER) {
        throw new RangeError(`Cannot seek to byte ${position}: expected 0 to ${MAX_SAFE_INTEGER}`);
      }
      return this.#position = position;
    });
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#content = undefined;
    this.#source.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return Promise.resolve(this.close());
  }

  #inTurn<T>(action: string, call: (content: Content) => Promise<T>): Promise<T> {
    const result = this.#lastCall.then(async () => {
      if (this.#isClosed) throw new Deno.errors.BadResource(`Cannot ${action}: the file is closed`);
      return call(this.#content ??= await openContent(this.#stored, this.#settings));
    });
    this.#lastCall = result.catch(() => {});
    return result;
  }
}

/**
 * Opens a file of any size that may or may not be gzipped, to read and seek in its decoded bytes.
 * Memory is bounded. The rules for the format are those of `readFile`. Needs Deno, and permission
 * to read.
 *
 * @param path The file.
 * @param options How to decompress.
 * @returns The open file. Bad data shows when it is read.
 * @throws {TypeError | RangeError} As a rejection, if an argument is wrong.
 *
 * @example
 * ```ts
 * import { openFile } from "@flatecheck/flatecheck";
 *
 * async function printTail(path: string): Promise<void> {
 *   await using file = await openFile(path);
 *   await file.seek(-100, Deno.SeekMode.End);
 *   console.log(await new Response(file.readable).text());
 * }
 * ```
 */
export async function openFile(
  path: string | URL,
  options?: DecompressOptions,
): Promise<DecodedFile> {
  const settings = checkReadOptions(options);
  const { source, isSeekable } = await openSource(path);
  return new FileCursor(source, { isSeekable, settings });
}
