// Support for the tests of the codec.
import { assertEquals, assertThrows } from "@std/assert";
import { FlateError, type FlateErrorCode } from "../../codec.ts";
import { concatBytes, firstDifference } from "../../lib/format/bytes.ts";

export { sampleData } from "../../lib/conformance/throughput/sample_data.ts";
export { FORMATS } from "../../lib/format/format.ts";
export { fromHex, toHex } from "../../lib/format/text.ts";
export { bytesOf } from "../../lib/assembler/mod.ts";

export const ENGINES = ["auto", "pako"] as const;
export const MIB = 1024 * 1024;

/** Registers `fn` once for each engine. */
export function engineTest(name: string, fn: (engine: "auto" | "pako") => void | Promise<void>) {
  for (const engine of ENGINES) Deno.test(`${name} (${engine})`, () => fn(engine));
}

/** Unlike assertEquals, it does not print megabytes. */
export function assertSameBytes(actual: Uint8Array, expected: Uint8Array, context = "") {
  assertEquals(firstDifference(actual, expected), -1, `${context} The first difference`);
}

export function assertFails(fn: () => unknown, code: FlateErrorCode, offset?: number) {
  const error = assertThrows(fn, FlateError);
  assertEquals([error.code, error.offset], [code, offset ?? error.offset], error.message);
  return error;
}

export function chunksOf(bytes: Uint8Array, size: number) {
  const starts = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => i * size);
  return starts.map((start) => bytes.subarray(start, start + size));
}

/** All that a stream gives for `chunks`, and the error that ends it, if one does. */
export async function pipe<T>(chunks: T[], pair: ReadableWritablePair<Uint8Array, T>) {
  const pieces: Uint8Array[] = [];
  let error: unknown;
  try {
    for await (const piece of ReadableStream.from(chunks).pipeThrough(pair)) pieces.push(piece);
  } catch (thrown) {
    error = thrown;
  }
  return { output: concatBytes(pieces), pieces, error };
}

export function nextTask() {
  return new Promise((resolve) => setTimeout(resolve));
}
