import type { BytePair } from "../implementation.ts";
import { arrivesWithin, Breakdown, breakdownOf } from "./breakdown.ts";

/** How long one end of a stream is given to follow the other. */
const GRACE_MILLISECONDS = 250;
/** A stream that gives nothing but empty pieces would never let a timer run. */
const MOST_EMPTY_PIECES = 100_000;

interface PumpOptions {
  chunks: Iterable<Uint8Array<ArrayBuffer>>;
  onPiece(piece: unknown): void;
  /** Called once a chunk's write has resolved. The next write waits for it. */
  afterWrite?(chunk: Uint8Array): void | Promise<void>;
  /** The length of the input if it is valid, and so may not be refused. */
  validLength?: number;
  /** Stops the stream. */
  signal: AbortSignal;
}

/**
 * Writes all chunks to a stream while it reads all pieces, and throws what the stream throws.
 *
 * One who pipes through a stream sees only its readable side. So where that ends cleanly, an error
 * that only the writer sees does not count as rejecting bad input. On valid input it does count,
 * unless the stream shut itself once it had every byte, as `controller.terminate()` does.
 */
export async function pump(
  stream: BytePair,
  { chunks, onPiece, afterWrite, validLength, signal }: PumpOptions,
): Promise<void> {
  if (!stream?.writable?.getWriter || !stream.readable?.getReader) {
    throw new Breakdown("bad_result", "The result is not a pair of a readable and a writable");
  }
  const writer = stream.writable.getWriter();
  const reader = stream.readable.getReader();
  signal.addEventListener("abort", () => {
    reader.cancel().catch(() => {});
    writer.abort().catch(() => {});
  });
  let emptyPieces = 0;
  let written = 0;
  let closed = false;
  let refusal: { error: unknown } | undefined;

  function isShut() {
    return written === validLength && writer.desiredSize === null;
  }

  async function write() {
    for (const chunk of chunks) {
      const { length } = chunk;
      if (isShut()) break;
      await writer.write(chunk);
      if (signal.aborted) return;
      written += length;
      emptyPieces = 0;
      await afterWrite?.(chunk);
    }
    if (!isShut()) await writer.close();
    closed = true;
  }

  async function read() {
    for (let next; !(next = await reader.read()).done;) {
      onPiece(next.value);
      if (next.value.length === 0 && ++emptyPieces > MOST_EMPTY_PIECES) {
        throw new Breakdown("endless_output", "Endless output: empty pieces");
      }
    }
  }

  const writing = write().catch((error) => void (refusal = { error }));
  const reading = read();
  await Promise.race([writing, reading]);
  if (refusal && !await arrivesWithin(reading, GRACE_MILLISECONDS)) throw refusal.error;
  await reading;
  if (!closed) await arrivesWithin(writing, GRACE_MILLISECONDS);
  if (refusal && (validLength !== undefined || breakdownOf(refusal.error))) throw refusal.error;
}

/** Cuts `bytes` into chunks of the `sizes` in turn. Sizes of 0 after the last byte still count. */
export function* chunksOf(bytes: Uint8Array, sizes: readonly number[]): Generator<Uint8Array> {
  let at = 0;
  let turn = 0;
  for (; at < bytes.length; turn++) yield bytes.subarray(at, at += sizes[turn % sizes.length]);
  for (; sizes[turn === 0 ? 0 : ((turn - 1) % sizes.length) + 1] === 0; turn++) {
    yield bytes.subarray(0, 0);
  }
}
