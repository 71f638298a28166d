// Data whose best Huffman codes are longer than DEFLATE allows, so an encoder has to shorten them.
import { bytesOf, DISTANCE_SPANS, times } from "../../../../../lib/assembler/mod.ts";
import { Random } from "../../../../../lib/conformance/random.ts";

function shuffled<T>(items: T[], random: Random): T[] {
  for (let at = items.length - 1; at > 0; at--) {
    const other = random.below(at + 1);
    [items[at], items[other]] = [items[other], items[at]];
  }
  return items;
}

/** Byte `first + i` occurs `counts[i]` times, and no three bytes recur for a match to take. */
export function withoutMatches(counts: number[], first = 0, seed = 1): Uint8Array {
  const random = new Random(seed);
  const bytes = shuffled(counts.flatMap((count, index) => times(count, first + index)), random);
  const seen = new Set<number>();
  const tripleAt = (at: number) => (bytes[at - 2] << 16) | (bytes[at - 1] << 8) | bytes[at];
  for (let at = 2; at < bytes.length; at++) {
    for (let tries = 0; tries < 100 && seen.has(tripleAt(at)); tries++) {
      const other = at + random.below(bytes.length - at);
      [bytes[at], bytes[other]] = [bytes[other], bytes[at]];
    }
    if (seen.has(tripleAt(at))) return withoutMatches(counts, first, seed + 1);
    seen.add(tripleAt(at));
  }
  return Uint8Array.from(bytes);
}

/** Each rare byte outweighs all rarer ones but one, which makes the tree 16 levels deep. */
export function deepLiterals(): Uint8Array {
  const bytes = withoutMatches([1, 3, 7, 11, 18, 29, 47, 76, 123, 199, 322, ...times(36, 400)], 65);
  // The count of 4 is that of a length. With four distances, no code of either kind has one bit.
  const copies = [15_000, 10_000, 5000, 2500].map((far) => bytes.subarray(-far, 20 - far));
  return bytesOf(bytes, ...copies);
}

/** Matches of four bytes whose distances make such a tree too, and no other three bytes recur. */
export function deepDistances(): Uint8Array {
  const counts = [2207, 1364, 843, 521, 322, 199, 123, 76, 47, 29, 18, 11, 7, 4, 3, 1, 1];
  const random = new Random(3);
  // Distance 1 is left out, since there are too few runs of one byte for none to recur.
  const distances = counts.flatMap((count, index) => times(count, DISTANCE_SPANS[index + 1].first));
  const bytes = [0, 1];
  const seen = new Set<number>();
  for (const distance of shuffled(distances, random)) {
    while (true) {
      const unit = [...bytes.slice(-2), ...random.bytes(distance)];
      for (let count = 0; count < 4; count++) unit.push(unit[unit.length - distance]);
      // The last two triples are the match, and all others have to be new.
      const triples = unit.slice(2, -2).map((byte, at) =>
        unit[at] << 16 | unit[at + 1] << 8 | byte
      );
      if (triples.some((triple, at) => seen.has(triple) || triples.indexOf(triple) < at)) continue;
      triples.forEach((triple) => seen.add(triple));
      bytes.push(...unit.slice(2));
      break;
    }
  }
  return Uint8Array.from(bytes);
}

/** The code lengths themselves are so skewed that their own code would be 9 levels deep. */
export function deepCodeLengths(): Uint8Array {
  const symbolsByLength = { 5: 1, 6: 5, 7: 55, 8: 93, 9: 35, 10: 21, 11: 14, 12: 7 };
  const counts = Object.entries(symbolsByLength).flatMap(([length, symbols]) =>
    times(symbols, 2 ** (12 - Number(length)))
  );
  return withoutMatches(shuffled(counts, new Random(2)));
}
