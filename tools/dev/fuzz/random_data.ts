// Data and cuts of every shape, drawn from a seed.
import type { Random } from "../../../lib/conformance/random.ts";
import { SAMPLE_KINDS, sampleData } from "../../../lib/conformance/throughput/sample_data.ts";
import { SEGMENT_SIZE } from "../../../lib/engine/deflate.ts";
import { concatBytes } from "../../../lib/format/bytes.ts";

const SAMPLE_SIZE = 1 << 17;
/** The sizes at which the engines change what they do. */
const EDGES = [258, 16384, 32768, 65535, 2 * 65535, 512 * 1024, SEGMENT_SIZE, 2 * SEGMENT_SIZE];

let samples: Uint8Array[] | undefined;

/** A number below `2 ** maxBits`, with every magnitude as likely as the next. */
export function anyMagnitude(random: Random, maxBits: number): number {
  return random.below(2 ** random.below(maxBits + 1));
}

/** Mostly small, and now and then beside an edge. */
export function randomSize(random: Random): number {
  if (random.below(16) > 0) return anyMagnitude(random, 17);
  return EDGES[Math.min(random.below(EDGES.length), random.below(EDGES.length))] - 4 +
    random.below(9);
}

export function randomData(random: Random, size: number): Uint8Array<ArrayBuffer> {
  const parts: Uint8Array[] = [];
  for (let left = size; left > 0;) {
    const part = randomPart(random, Math.min(left, 1 + anyMagnitude(random, 19)), parts);
    parts.push(part);
    left -= part.length;
  }
  return concatBytes(parts);
}

function randomPart(random: Random, size: number, earlier: Uint8Array[]): Uint8Array {
  switch (random.below(6)) {
    case 0:
      return random.bytes(size);
    case 1: {
      const period = random.bytes(1 + anyMagnitude(random, 16));
      return new Uint8Array(size).map((_, at) => period[at % period.length]);
    }
    case 2: {
      const letters = 1 + anyMagnitude(random, 5);
      return random.bytes(size).map((byte) => byte % letters);
    }
    case 3:
      // Each value is half as common as the one before, which asks for the longest codes.
      return new Uint8Array(size).map(() => Math.clz32(random.next()) * 7 + random.below(2));
    case 4:
      if (earlier.length > 0) return random.pick(earlier).subarray(0, size);
  }
  samples ??= SAMPLE_KINDS.map((kind) => sampleData(kind, SAMPLE_SIZE));
  return random.pick(samples).subarray(random.below(SAMPLE_SIZE)).subarray(0, size);
}

/** Cuts `bytes` into at most a few thousand chunks, some of them empty. */
export function randomChunks(random: Random, bytes: Uint8Array): Uint8Array[] {
  const largest = 1 + Math.max(anyMagnitude(random, 18), Math.floor(bytes.length / 500));
  const chunks: Uint8Array[] = [];
  for (let at = 0; at < bytes.length;) {
    chunks.push(bytes.subarray(at, at += random.below(largest + 1)));
  }
  return chunks;
}
