// Data and small streams that many cases share.
import {
  bytesOf,
  deflate,
  dynamic,
  fixed,
  match,
  stored,
  type Stream,
} from "../../../../lib/assembler/mod.ts";
import type { Recipe } from "../../../../lib/conformance/corpus/case.ts";
import { Random } from "../../../../lib/conformance/random.ts";
import { recipeBytes } from "../../../../lib/conformance/corpus/recipe.ts";

/** Noise has a seed from 1 to this, so that the packer can recognise it. */
export const LAST_SEED = 32;

const VOCABULARY = "a and at before boat but by cold comes early ferry fog from harbour in is " +
  "keeper lamp late light morning night north of on over pilot rope sail slow stone the the the " +
  "tide to turns under waits was water when wind with";

/** Bytes that do not compress, and that take no room in the corpus. */
export function noise(length: number, seed = 1): Uint8Array<ArrayBuffer> {
  return recipeBytes({ random: seed, length });
}

/** A recipe for `length` bytes from the middle of some noise, from `start` on. */
export function noiseFrom(start: number, length: number, seed = 1): Recipe {
  const random = new Random(seed);
  random.bytes(start - 1);
  // A generator starts at its seed times 0x9e3779b1, and this is the inverse of that factor.
  return { random: Math.imul(random.next(), 0xe8b2f51) >>> 0, length };
}

/** A recipe for words that compress about as well as prose. */
export function prose(length: number, seed = 1) {
  return { words: VOCABULARY, seed, length };
}

export function repeated(unit: string | Uint8Array, length: number): Uint8Array<ArrayBuffer> {
  const bytes = bytesOf(unit);
  return new Uint8Array(length).map((_, at) => bytes[at % bytes.length]);
}

/** The raw stream of `text` in one fixed block. */
export function literals(text: string): Stream {
  return deflate([fixed([text])]);
}

export const FOO = literals("foo");
export const NOTHING = deflate([fixed()]);

/** One block of each type, with matches across them. */
const MIXED_BLOCKS = [
  stored("tide "),
  fixed(["and ", match(5, 9), "\xe9"]),
  dynamic(["ebb ", match(20, 4), match(11, 39)]),
];
export const MIXED = deflate(MIXED_BLOCKS);

export const DICTIONARY = bytesOf("the ferry waits under the north light");
