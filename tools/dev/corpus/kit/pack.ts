// Finds a short recipe for given bytes, so that cases can be written as plain bytes.
import { range } from "../../../../lib/assembler/mod.ts";
import type { Recipe } from "../../../../lib/conformance/corpus/case.ts";
import { recipeBytes } from "../../../../lib/conformance/corpus/recipe.ts";
import { Random } from "../../../../lib/conformance/random.ts";
import { firstDifference } from "../../../../lib/format/bytes.ts";
import { decodeLatin1, toHex } from "../../../../lib/format/text.ts";
import { LAST_SEED, noise } from "./samples.ts";

/** Shorter runs are easier to read in full. */
const SHORTEST_RUN = 64;
const KEY_LENGTH = 24;
const SEEDS = new Map(range(1, LAST_SEED).map((seed) => [keyAt(noise(KEY_LENGTH, seed), 0), seed]));

type Run = Extract<Recipe, { repeat: Recipe } | { random: number }>;

export function pack(bytes: Uint8Array): Recipe {
  const recipe = describe(bytes);
  if (firstDifference(recipeBytes(recipe), bytes) >= 0) {
    throw new Error(`Cannot pack ${bytes.length} bytes: their recipe gives other bytes`);
  }
  return recipe;
}

function describe(bytes: Uint8Array): Recipe {
  const parts: Recipe[] = [];
  const lastSeen = new Map<string, number>();
  let done = 0;
  for (let at = 0; at + SHORTEST_RUN <= bytes.length;) {
    const key = keyAt(bytes, at);
    const earlier = lastSeen.get(key);
    lastSeen.set(key, at);
    const found = repetition(bytes, { earlier, at }) ??
      noiseAt(bytes, { seed: SEEDS.get(key), at });
    if (!found) {
      at++;
      continue;
    }
    // The first unit of a repetition joins it, unless it is part of a run already.
    const start = "repeat" in found && earlier! >= done ? earlier! : at;
    if (start > done) parts.push(spell(bytes.subarray(done, start)));
    parts.push({ ...found, length: at - start + found.length });
    done = at += found.length;
  }
  if (done < bytes.length || done === 0) parts.push(spell(bytes.subarray(done)));
  return parts.length === 1 ? parts[0] : parts;
}

function keyAt(bytes: Uint8Array, at: number): string {
  return String.fromCharCode.apply(null, bytes.subarray(at, at + KEY_LENGTH) as never);
}

/** The run from `at` on, if the bytes since `earlier` come again there at least twice. */
function repetition(
  bytes: Uint8Array,
  { earlier, at }: { earlier?: number; at: number },
): Run | undefined {
  if (earlier === undefined) return undefined;
  const length = firstDifference(bytes.subarray(at), bytes.subarray(earlier));
  if (length < Math.max(SHORTEST_RUN, 2 * (at - earlier))) return undefined;
  return { repeat: describe(bytes.subarray(earlier, at)), length };
}

function noiseAt(bytes: Uint8Array, { seed, at }: { seed?: number; at: number }): Run | undefined {
  if (seed === undefined) return undefined;
  const random = new Random(seed);
  let length = 0;
  while (bytes[at + length] === random.next() >>> 24) length++;
  return length >= SHORTEST_RUN ? { random: seed, length } : undefined;
}

function spell(bytes: Uint8Array): Recipe {
  const text = decodeLatin1(bytes);
  return /^[ -~\r\n]+$/.test(text) ? { text } : toHex(bytes);
}
