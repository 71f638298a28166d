import { textToBytes } from "../../format/bytes.ts";
import { fromHex } from "../../format/text.ts";
import { Random } from "../random.ts";
import type { Recipe } from "./case.ts";

const PIECE_SIZE = 256 * 1024;

/** Each call of a case asks for the same hex again. All of the corpus fits in `MOST_SPELLED`. */
let spelledBefore: Map<string, Uint8Array> | undefined;
let spelledLength = 0;
const MOST_SPELLED = 2 ** 23;
/** The seeded recipes that were used last, oldest first. A sweep uses few, and many times. */
let generatedBefore: Map<string, Uint8Array> | undefined;
const MOST_KEPT = 8;
const LONGEST_KEPT = 2 ** 20;

/** The number of bytes that `recipe` makes, without making them. */
export function recipeLength(recipe: Recipe): number {
  if (typeof recipe === "string") return recipe.length / 2;
  if (Array.isArray(recipe)) {
    return recipe.reduce((sum: number, part) => sum + recipeLength(part), 0);
  }
  return "text" in recipe ? textToBytes(recipe.text).length : recipe.length;
}

/** A recipe for the first `length` bytes of `recipe`. */
export function recipePrefix(recipe: Recipe, length: number): Recipe {
  length = Math.min(length, recipeLength(recipe));
  const isCounted = typeof recipe === "object" && !Array.isArray(recipe) && "length" in recipe;
  return isCounted ? { ...recipe, length } : { repeat: recipe, length };
}

/** Makes the bytes of `recipe`, or the first `limit` of them, in a new array. */
export function recipeBytes(recipe: Recipe, limit = Infinity): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(Math.min(recipeLength(recipe), limit));
  let at = 0;
  for (const piece of recipePieces(recipe)) {
    bytes.set(piece.subarray(0, bytes.length - at), at);
    at += piece.length;
    if (at >= bytes.length) break;
  }
  return bytes;
}

/** Makes the bytes of `recipe` in bounded memory. A piece may come again, so never change one. */
export function* recipePieces(recipe: Recipe): Generator<Uint8Array, void> {
  if (typeof recipe === "string") yield spelled(recipe);
  else if (Array.isArray(recipe)) yield* joined(recipe);
  else if ("text" in recipe) yield textToBytes(recipe.text);
  else if ("repeat" in recipe) yield* repeated(recipeBytes(recipe.repeat), recipe.length);
  else if ("seed" in recipe) yield generated(recipe);
  else {
    const random = new Random(recipe.random);
    for (let left = recipe.length; left > 0; left -= PIECE_SIZE) {
      yield random.bytes(Math.min(left, PIECE_SIZE));
    }
  }
}

function spelled(hex: string): Uint8Array {
  const known = spelledBefore?.get(hex);
  if (known) return known;
  if (!spelledBefore || spelledLength > MOST_SPELLED) {
    [spelledBefore, spelledLength] = [new Map(), 0];
  }
  spelledLength += hex.length;
  return spelledBefore.set(hex, fromHex(hex)).get(hex)!;
}

function* joined(parts: Recipe[]): Generator<Uint8Array, void> {
  for (const part of parts) yield* recipePieces(part);
}

function* repeated(unit: Uint8Array, length: number): Generator<Uint8Array, void> {
  if (length === 0) return;
  const piece = new Uint8Array(Math.ceil(Math.min(length, PIECE_SIZE) / unit.length) * unit.length);
  piece.set(unit);
  for (let done = unit.length; done < piece.length; done *= 2) piece.copyWithin(done, 0, done);
  for (let left = length; left > 0; left -= piece.length) {
    yield piece.subarray(0, Math.min(left, piece.length));
  }
}

/** Each of these recipes starts with the same bytes whatever its length, so they can be kept. */
function generated(recipe: Extract<Recipe, { seed: number }>): Uint8Array {
  generatedBefore ??= new Map();
  const key = JSON.stringify({ ...recipe, length: 0 });
  let bytes = generatedBefore.get(key);
  if (!bytes || bytes.length < recipe.length) {
    const random = new Random(recipe.seed);
    // A sweep asks for one byte more each time.
    const length = recipe.length + 256;
    if ("words" in recipe) bytes = words(recipe.words, random, length);
    else if ("unmatched" in recipe) bytes = unmatched(recipe.unmatched, random, length);
    else bytes = copies(recipe, random, length);
  }
  generatedBefore.delete(key);
  if (bytes.length <= LONGEST_KEPT) generatedBefore.set(key, bytes);
  if (generatedBefore.size > MOST_KEPT) generatedBefore.delete([...generatedBefore.keys()][0]);
  return bytes.subarray(0, recipe.length);
}

/** Bytes below `count` in which no three in a row come twice, for as long as that is possible. */
function unmatched(count: number, random: Random, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  const seen = new Uint8Array(count ** 3);
  for (let at = 0, pair = 0; at < length; at++) {
    let byte = random.below(count);
    for (let tries = 0; tries < count && seen[pair * count + byte]; tries++) {
      byte = (byte + 1) % count;
    }
    seen[pair * count + byte] = 1;
    pair = pair % count * count + byte;
    bytes[at] = byte;
  }
  return bytes;
}

/** Noise as long as the largest distance, and then copies. `literals` in 100 of them get a new byte. */
function copies(
  { copies: lengths, distances, literals }: Extract<Recipe, { copies: unknown }>,
  random: Random,
  length: number,
): Uint8Array {
  const within = ([least, most]: [number, number]) => least + random.below(most - least + 1);
  const bytes = new Uint8Array(length);
  bytes.set(random.bytes(Math.min(length, distances[1])));
  for (let at = distances[1]; at < length;) {
    const end = Math.min(length, at + within(lengths));
    for (const distance = within(distances); at < end; at++) bytes[at] = bytes[at - distance];
    if (random.below(100) < literals && at < length) bytes[at++] = random.next() >>> 24;
  }
  return bytes;
}

function words(vocabulary: string, random: Random, length: number): Uint8Array {
  const choices = vocabulary.split(" ").map((word) => textToBytes(`${word} `));
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length;) {
    const word = random.pick(choices);
    for (let i = 0; i < word.length && at < length; i++) bytes[at++] = word[i];
  }
  return bytes;
}
