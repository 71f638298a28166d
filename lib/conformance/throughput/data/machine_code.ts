import { uint32LE } from "../../../format/bytes.ts";
import type { Random } from "../../random.ts";
import { chance, pickRanked, recurring, zipf } from "./choice.ts";

// x86-64 opcodes and registers, the common ones first.
const OPCODES = [0x8b, 0x89, 0x8d, 0x85, 0x39, 0x31, 0x01, 0x29, 0x3b, 0x63, 0x09, 0x21, 0x88];
const PREFIXES = [0x48, 0x4c, 0x49, 0x41, 0x44, 0x4d, 0x45, 0x66];
const REGISTERS = [0, 7, 5, 3, 6, 4, 2, 1];
const SHORT_JUMPS = [0x74, 0x75, 0xeb, 0x7e, 0x72, 0x77, 0x76, 0x7f];
const PROLOGUE = [0x55, 0x48, 0x89, 0xe5, 0x41, 0x57, 0x41, 0x56, 0x41, 0x55, 0x41, 0x54, 0x53];
const EPILOGUE = [0x5b, 0x41, 0x5c, 0x41, 0x5d, 0x41, 0x5e, 0x41, 0x5f, 0x5d, 0xc3];
const CALL = 0xe8;
const PADDING = 0xcc;

/** Functions shaped like compiled x86-64, with tables of addresses between them. */
export function machineCode(random: Random, size: number): Uint8Array<ArrayBuffer> {
  const code: number[] = [];
  const register = () => pickRanked(random, REGISTERS);
  const operate = (mode: number) => [
    ...(chance(random, 0.8) ? [pickRanked(random, PREFIXES)] : []),
    pickRanked(random, OPCODES),
    mode << 6 | register() << 3 | register(),
  ];
  const forms = [
    () => operate(3),
    () => [...operate(1), 8 * zipf(random, 16) * random.pick([1, -1]) & 0xff],
    () => [...operate(2), ...uint32LE(8 * zipf(random, 300) * random.pick([1, -1]))],
    () => [pickRanked(random, SHORT_JUMPS), random.below(128)],
    () => [0xb8 + register(), ...uint32LE(zipf(random, 1000))],
    () => [0x0f, 0x80 + random.below(16), ...uint32LE(random.below(4000) - 1500)],
    () => [0x48, 0x83, 0xc0 + random.below(64), zipf(random, 128)],
  ];
  const instruction = recurring(random, () => pickRanked(random, forms)(), {
    reuse: 0.4,
    span: 2000,
  });
  // Compilers repeat whole sequences, but the relative address in a call differs each time.
  const sequence = recurring(
    random,
    () => Array.from({ length: 1 + zipf(random, 9) }, instruction).flat(),
    { reuse: 0.42, span: 2000 },
  );
  const callee = recurring(random, () => 16 * random.below(1 << 18), { reuse: 0.7, span: 100 });

  const writeFunction = () => {
    const saved = 2 * random.below(5);
    code.push(...PROLOGUE.slice(0, PROLOGUE.length - saved));
    do {
      code.push(...sequence());
      if (chance(random, 0.4)) code.push(CALL, ...uint32LE(callee() - code.length));
    } while (chance(random, 0.93));
    code.push(...EPILOGUE.slice(saved));
    while (code.length % 16 !== 0) code.push(PADDING);
  };
  const writeTable = () => {
    let address = callee();
    for (let rows = 16 + random.below(200); rows > 0; rows--) {
      code.push(...uint32LE(address += 16 * zipf(random, 64)), ...uint32LE(0));
    }
  };
  while (code.length < size) (chance(random, 0.03) ? writeTable : writeFunction)();
  return new Uint8Array(code).slice(0, size);
}
