// The two checksums in JavaScript: CRC-32 (RFC 1952 2.3.1) and Adler-32 (RFC 1950 2.2).

const REFLECTED_POLYNOMIAL = 0xedb88320;
/** Loading the runtime's CRC-32 takes milliseconds, so it waits for work that repays them. */
const BYTES_BEFORE_NATIVE = 32 << 20;
const SHORTEST_NATIVE_CALL = 256;
/** Runtimes pass the length as a 32-bit integer. */
const LONGEST_NATIVE_CALL = 1 << 30;

type Crc32 = (bytes: Uint8Array, previous: number) => number;
interface Runtime {
  process?: { getBuiltinModule?(name: string): { crc32?: Crc32 } | undefined };
}

let tables: Int32Array | undefined;
let native: Crc32 | null | undefined;
let bytesSeen = 0;

/** Continues the CRC-32 `previous` over `bytes`, with the runtime's code where it has some. */
export function updateCrc32(bytes: Uint8Array, previous = 0): number {
  if (native === undefined && (bytesSeen += bytes.length) >= BYTES_BEFORE_NATIVE) {
    native = (globalThis as Runtime).process?.getBuiltinModule?.("node:zlib")?.crc32 ?? null;
  }
  if (!native || bytes.length < SHORTEST_NATIVE_CALL) return portableCrc32(bytes, previous);
  let crc = previous;
  for (let at = 0; at < bytes.length; at += LONGEST_NATIVE_CALL) {
    crc = native(bytes.subarray(at, at + LONGEST_NATIVE_CALL), crc);
  }
  return crc;
}

/** The same in plain JavaScript, eight bytes a step. */
export function portableCrc32(bytes: Uint8Array, previous = 0): number {
  const table = tables ??= buildTables();
  let crc = ~previous;
  let at = 0;
  for (; at + 8 <= bytes.length; at += 8) {
    crc = table[0x700 | ((crc ^ bytes[at]) & 0xff)] ^
      table[0x600 | (((crc >>> 8) ^ bytes[at + 1]) & 0xff)] ^
      table[0x500 | (((crc >>> 16) ^ bytes[at + 2]) & 0xff)] ^
      table[0x400 | ((crc >>> 24) ^ bytes[at + 3])] ^
      table[0x300 | bytes[at + 4]] ^ table[0x200 | bytes[at + 5]] ^
      table[0x100 | bytes[at + 6]] ^ table[bytes[at + 7]];
  }
  for (; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** Entry `256 * n + byte` is the remainder of `byte` followed by `n` zero bytes. */
function buildTables(): Int32Array {
  const table = new Int32Array(8 * 256);
  for (let index = 0; index < table.length; index++) {
    let remainder = index < 256 ? index : table[index - 256];
    for (let bit = 0; bit < 8; bit++) {
      remainder = (remainder >>> 1) ^ (remainder & 1 ? REFLECTED_POLYNOMIAL : 0);
    }
    table[index] = remainder;
  }
  return table;
}

const MODULUS = 65521;
/** The sums stay below 2^31 for this many bytes, so they remain plain integers. */
const BYTES_PER_REDUCTION = 3800;

/** Continues the Adler-32 `previous` over `bytes`. */
export function updateAdler32(bytes: Uint8Array, previous = 1): number {
  let sum = previous & 0xffff;
  let sumOfSums = previous >>> 16;
  for (let at = 0; at < bytes.length;) {
    const stop = Math.min(at + BYTES_PER_REDUCTION, bytes.length);
    for (; at < stop; at++) {
      sum = (sum + bytes[at]) | 0;
      sumOfSums = (sumOfSums + sum) | 0;
    }
    sum %= MODULUS;
    sumOfSums %= MODULUS;
  }
  return ((sumOfSums << 16) | sum) >>> 0;
}
