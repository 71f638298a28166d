// The two regularities that make real data compressible: a few things are far more common than
// the rest, and what was just used is soon used again.
import type { Random } from "../../random.ts";

export function chance(random: Random, probability: number): boolean {
  return random.next() < probability * 2 ** 32;
}

/** An index below `limit`, where index n has a weight of about 1 / (n + 1): Zipf's law. */
export function zipf(random: Random, limit: number): number {
  // Rejection needs only integers, so every runtime draws the same values.
  for (;;) {
    const octave = 1 << random.below(32 - Math.clz32(limit));
    const index = octave + random.below(octave) - 1;
    if (index < limit) return index;
  }
}

/** Picks one of `choices`, the earlier ones more often. */
export function pickRanked<T>(random: Random, choices: readonly T[]): T {
  return choices[zipf(random, choices.length)];
}

/** Wraps `create` so that, with the probability `reuse`, one of its last `span` values returns. */
export function recurring<T>(
  random: Random,
  create: () => T,
  { reuse, span }: { reuse: number; span: number },
): () => T {
  const recent: T[] = [];
  let created = 0;
  return () => {
    if (created > 0 && chance(random, reuse)) {
      return recent[(created - 1 - zipf(random, recent.length)) % span];
    }
    return recent[created++ % span] = create();
  };
}

/** Joins what `next` gives into exactly `size` bytes of UTF-8. */
export function fillText(size: number, next: () => string): Uint8Array<ArrayBuffer> {
  let text = "";
  while (text.length < size) text += next();
  return new TextEncoder().encode(text).slice(0, size);
}

const ONSETS = "t s r c m l d p n b f h w g v st th pr tr ch sh gr pl cl sp br k qu j str";
const VOWELS = "e a i o u ea ou ee ai io y oo";
const CODAS = "n r t s l d m nt ng st c p nd ss ll ck x";
const ENDINGS = "s ed ing er e ly tion es al ment able ity ness";

/** Invents `count` words with the letter patterns of English, the short ones first. */
export function inventWords(random: Random, count: number): string[] {
  const [onsets, vowels, codas, endings] = [ONSETS, VOWELS, CODAS, ENDINGS].map((list) =>
    list.split(" ")
  );
  const syllable = (closed: boolean) =>
    random.pick(onsets) + pickRanked(random, vowels) +
    (closed ? pickRanked(random, codas) : "");
  return Array.from({ length: count }, (_, rank) => {
    const start = chance(random, rank < 50 ? 0.2 : 0.6) ? syllable(chance(random, 0.4)) : "";
    return start + syllable(true) + (chance(random, 0.5) ? pickRanked(random, endings) : "");
  });
}

export function capitalize(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}
