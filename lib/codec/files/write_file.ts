import { type Bytes, textToBytes } from "../../format/bytes.ts";
import { checkBoolean, checkOptions } from "../../format/validate.ts";
import { CompressStream, type CompressStreamOptions } from "../compress_stream.ts";
import { checkCompressOptions } from "../encoder.ts";
import { checkThreads } from "../stream_pair.ts";
import { appendMember } from "./append.ts";
import { checkPath, pathText, replaceFile, resolveDots } from "./file_system.ts";

/** How to write a compressed file. */
export interface WriteFileOptions extends CompressStreamOptions {
  /**
   * Adds a member to a gzip file, or starts one. A file that is not gzip, or does not end with a
   * whole member, is refused with a `FlateError`. A BGZF file stays BGZF unless `bgzf` is false.
   */
  append?: boolean;
}

/**
 * Compresses `data` into a file, as gzip unless `format` says otherwise. A file that exists is
 * replaced atomically and keeps its mode. After any failure, also of an append, the old content is
 * whole. Needs Deno, and permission to read and write in the file's folder.
 *
 * @param path The file.
 * @param data What to compress.
 * @param options How to compress, and whether to append.
 * @throws {FlateError} As a rejection, if the file to append to is not whole gzip.
 * @throws {TypeError | RangeError} As a rejection, if an argument is wrong.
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
  checkThreads(options);
  const { append = false } = checkOptions(options, {
    names: ["append"],
    // Node's way to ask for it. To ignore that would replace the file.
    adviceFor: (key, value) => /^flags?$/.test(key) && /^a/.test(`${value}`) && "append: true",
    lookAlikes: { append: /^(is|should|do)?append(ing|mode|only|to(file)?)?$/ },
  });
  if (checkBoolean("append", append) && format !== "gzip") {
    throw new TypeError(`Cannot use append: the format is "${format}", and only gzip has members`);
  }
  const source = data instanceof ReadableStream ? data : [textToBytes(data)];
  const target = await resolveDots(pathText(path));
  if (!append) {
    return await replaceFile(target, transformChunks(source, new CompressStream(options)));
  }
  await appendMember(target, (isBgzf) => {
    if (options.bgzf && isBgzf === false) {
      throw new TypeError(`Cannot append to ${path} with bgzf: the file is plain gzip`);
    }
    const bgzf = options.bgzf ?? isBgzf ?? false;
    return { chunks: transformChunks(source, new CompressStream({ ...options, bgzf })), bgzf };
  });
}

/**
 * Sends `chunks` through a stream. They are not touched until output is asked for. Unlike a pipe,
 * it asks for a chunk only when it is done with the last, so they may be lent.
 */
export async function* transformChunks<Chunk>(
  chunks: AsyncIterable<Chunk> | Iterable<Chunk>,
  { readable, writable }: { readable: ReadableStream<Uint8Array>; writable: WritableStream<Chunk> },
): AsyncGenerator<Uint8Array> {
  const writer = writable.getWriter();
  const feed = async () => {
    for await (const chunk of chunks) await writer.write(chunk);
    await writer.close();
  };
  // A failure on either side reaches the caller through `readable`.
  feed().catch((reason) => writer.abort(reason)).catch(() => {});
  yield* readable;
}
