// Checksums of gigabytes that repeat one unit, worked out without passing over them.
import { range } from "../../../../lib/assembler/mod.ts";
import { updateAdler32, updateCrc32 } from "../../../../lib/format/checksums.ts";

/** The CRC-32 of the first `length` bytes of `unit` repeated. */
export function repeatedCrc32(unit: Uint8Array, length: number): number {
  // What a run of units does to a CRC is affine, so 33 values define it, and it can be doubled.
  let step = (crc: number) => updateCrc32(unit, crc);
  let crc = 0;
  for (let count = Math.floor(length / unit.length); count > 0; count = Math.floor(count / 2)) {
    const once = tabulated(step);
    if (count % 2 === 1) crc = once(crc);
    step = (value) => once(once(value));
  }
  return updateCrc32(unit.subarray(0, length % unit.length), crc);
}

function tabulated(step: (crc: number) => number): (crc: number) => number {
  const constant = step(0);
  const columns = range(0, 31).map((bit) => step(2 ** bit) ^ constant);
  return (crc) =>
    columns.reduce((sum, column, bit) => (crc >>> bit) & 1 ? sum ^ column : sum, constant) >>> 0;
}

/** The Adler-32 of the first `length` bytes of `unit` repeated. */
export function repeatedAdler32(unit: Uint8Array, length: number): number {
  const count = BigInt(Math.floor(length / unit.length));
  const sums = BigInt(updateAdler32(unit, 0));
  const [sum, sumOfSums, size] = [sums & 0xffffn, sums >> 16n, BigInt(unit.length)];
  // Unit k starts with a first sum of 1 + k * sum, which each of its bytes adds to the second.
  const first = 1n + count * sum;
  const second = count * sumOfSums + size * (count + sum * count * (count - 1n) / 2n);
  const adler = Number((second % 65521n) << 16n | first % 65521n);
  return updateAdler32(unit.subarray(0, length % unit.length), adler);
}
