import { resolveDots } from "../../../lib/codec/files/file_system.ts";
import { ByteBuffer } from "../../../lib/format/bytes.ts";
import { formatSize } from "../../../lib/format/text.ts";
import { describeIoError, UsageError } from "../../targets/usage_error.ts";
import type { Progress } from "./progress.ts";

const CHUNK_SIZE = 256 * 1024;

/** What messages call the input at `path`. */
export function inputName(path: string): string {
  return path === "-" ? "standard input" : path;
}

/** For `catch`. */
export function refuseToRead(path: string): (error: unknown) => never {
  return (error) => {
    throw new UsageError(`Cannot read ${inputName(path)}: ${describeIoError(error)}`);
  };
}

/** Reads a file, or standard input for `-`. Each chunk is valid until the next is asked for. */
export async function* readChunks(path: string, progress?: Progress): AsyncGenerator<Uint8Array> {
  const refuse = refuseToRead(path);
  using file = path === "-" ? undefined : await resolveDots(path).then(Deno.open).catch(refuse);
  const size = (await file?.stat())?.size;
  const buffer = new Uint8Array(CHUNK_SIZE);
  for (let done = 0;;) {
    const count = await (file ?? Deno.stdin).read(buffer).catch(refuse);
    if (count === null) return;
    done += count;
    progress?.update(`${formatSize(done)} of ${inputName(path)}`, size ? done / size : undefined);
    yield buffer.subarray(0, count);
  }
}

/** Reads all of an input of up to `limit` bytes, and of a longer one a byte more than that. */
export async function readStart(path: string, limit: number): Promise<Uint8Array> {
  const start = new ByteBuffer(limit + 1);
  for await (const chunk of readChunks(path)) {
    start.append(chunk.subarray(0, limit + 1 - start.length));
    if (start.length > limit) break;
  }
  return start.bytes;
}
