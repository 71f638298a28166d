// Recognises Deflate64, ZIP's method 9. It is DEFLATE with two changes: distance symbols 30 and 31
// reach 64 KiB back, and length symbol 285 has 16 extra bits. This walks a stream under those rules.
// It keeps no output, since only the size of the output decides whether a distance is valid.

const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
/** Every symbol takes at least a bit, so this bounds the work. */
const LONGEST_WALK = 256 * 1024;

interface Walk {
  /** The bytes that were valid. */
  read: number;
  /** Whether the final block ended there. Otherwise the input did, or the walk was long enough. */
  isWhole: boolean;
  hasFarMatch: boolean;
  hasLongMatch: boolean;
}

/** How `input` reads as Deflate64, or undefined if it is not valid as that either. */
export function walkDeflate64(input: Uint8Array): Walk | undefined {
  const bytes = input.subarray(0, LONGEST_WALK);
  let [position, size, hasFarMatch, hasLongMatch] = [0, 0, false, false];
  const hasEnded = () => position > 8 * bytes.length;

  function bits(count: number): number {
    let value = 0;
    for (let i = 0; i < count; i++, position++) {
      value |= (bytes[position >> 3] >> (position & 7) & 1) << i;
    }
    return value;
  }

  /** Gives a function that reads one symbol of this code, or NaN for bits that are none. */
  function readerOf(lengths: number[]): () => number {
    const byLength = Array.from({ length: 16 }, (): number[] => []);
    lengths.forEach((length, symbol) => byLength[length].push(symbol));
    return () => {
      for (let length = 1, rank = 0; length < 16; rank -= byLength[length++].length) {
        rank = 2 * rank + bits(1);
        if (rank < byLength[length].length) return byLength[length][rank];
      }
      return NaN;
    };
  }

  function readCodeLengths(): number[][] | undefined {
    const [literals, distances, count] = [bits(5) + 257, bits(5) + 1, bits(4) + 4];
    const own = CODE_LENGTH_ORDER.map(() => 0);
    for (let i = 0; i < count; i++) own[CODE_LENGTH_ORDER[i]] = bits(3);
    const [read, lengths] = [readerOf(own), [] as number[]];
    while (lengths.length < literals + distances) {
      const symbol = read();
      const length = symbol < 16 ? symbol : symbol === 16 ? lengths.at(-1) : 0;
      if (Number.isNaN(symbol) || length === undefined) return undefined;
      const times = symbol < 16 ? 1 : symbol < 18 ? 3 + bits(symbol - 14) : 11 + bits(7);
      lengths.push(...Array(times).fill(length));
    }
    const isExact = lengths.length === literals + distances;
    return isExact ? [lengths.slice(0, literals), lengths.slice(literals)] : undefined;
  }

  /** After two groups without extra bits, each `group` of symbols has one more than the last. */
  function valueOf(index: number, group: number): number {
    const extra = Math.floor(index / group) - 1;
    return extra < 1 ? index : (group + index % group << extra) + bits(extra);
  }

  function walkBlock(type: number): boolean {
    if (type === 0) {
      position = position + 7 & ~7;
      const [length, complement] = [bits(16), bits(16)];
      [size, position] = [size + length, position + 8 * length];
      return length + complement === 0xffff;
    }
    const fixedLength = (_: unknown, at: number) => at < 144 || at > 279 ? 8 : at < 256 ? 9 : 7;
    const lengths = type === 1
      ? [Array.from({ length: 288 }, fixedLength), Array(32).fill(5)]
      : type === 2 && readCodeLengths();
    if (!lengths) return false;
    const [literal, distance] = lengths.map(readerOf);
    for (let symbol; !hasEnded() && (symbol = literal()) !== 256; size++) {
      if (symbol < 256) continue;
      const length = 3 + (symbol === 285 ? bits(16) : valueOf(symbol - 257, 4));
      const reach = 1 + valueOf(distance(), 2);
      if (!(symbol <= 285 && reach <= size)) return hasEnded();
      hasFarMatch ||= reach > 32768;
      hasLongMatch ||= symbol === 285;
      size += length - 1;
    }
    return true;
  }

  for (let isFinal = false; !isFinal && !hasEnded();) {
    isFinal = bits(1) === 1;
    if (!walkBlock(bits(2)) && !hasEnded()) return undefined;
  }
  const read = Math.min(bytes.length, position + 7 >> 3);
  return { read, isWhole: !hasEnded(), hasFarMatch, hasLongMatch };
}
