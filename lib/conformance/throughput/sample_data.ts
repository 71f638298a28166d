import { Random } from "../random.ts";
import { jsonRecords } from "./data/json_records.ts";
import { machineCode } from "./data/machine_code.ts";
import { prose } from "./data/prose.ts";
import { sourceCode } from "./data/source_code.ts";

/**
 * A kind of seeded data: English-like text, source code, JSON records, machine code, bytes that do
 * not compress, or zeros with islands of a few KiB, as in a disk image.
 */
export type SampleKind = "prose" | "source" | "json" | "binary" | "random" | "sparse";

export const USUAL_KINDS: readonly SampleKind[] = ["prose", "source", "json", "binary", "random"];
export const SAMPLE_KINDS: readonly SampleKind[] = [...USUAL_KINDS, "sparse"];

const ISLAND_SPACING = 256 * 1024;

function sparse(random: Random, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  for (let at = 0; at < size; at += ISLAND_SPACING) {
    const island = random.pick([machineCode, prose])(random, 2048 + random.below(4096));
    bytes.set(island.subarray(0, size - at), at);
  }
  return bytes;
}

const GENERATORS = {
  prose,
  source: sourceCode,
  json: jsonRecords,
  binary: machineCode,
  random: (random: Random, size: number) => random.bytes(size),
  sparse,
};

/** Data repeats after this many bytes, which no DEFLATE window can see. */
export const SAMPLE_PERIOD = 1024 * 1024;

/** `size` bytes of seeded data, the same in every runtime. */
export function sampleData(kind: SampleKind, size: number): Uint8Array<ArrayBuffer> {
  const random = new Random(1 + SAMPLE_KINDS.indexOf(kind));
  return repeatBytes(GENERATORS[kind](random, Math.min(size, SAMPLE_PERIOD)), size);
}

/** A new array of `size` bytes that holds `bytes` over and over. */
export function repeatBytes(bytes: Uint8Array, size: number): Uint8Array<ArrayBuffer> {
  const repeated = new Uint8Array(size);
  for (let at = 0; at < size; at += bytes.length) repeated.set(bytes.subarray(0, size - at), at);
  return repeated;
}
