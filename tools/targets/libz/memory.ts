// The memory that a C library is given: buffers between guard bytes, and zlib.h's two structs.
import { Breakdown } from "../../../lib/conformance/judge/breakdown.ts";
import { firstDifference } from "../../../lib/format/bytes.ts";
import { plural } from "../../../lib/format/text.ts";

/** Deno runs only on little-endian machines with pointers of 8 bytes. */
const POINTER_SIZE = 8;
export const LONG_SIZE: number = Deno.build.os === "windows" ? 4 : 8;

/** What guards and unused room are filled with. It is not zero, so a string has to be ended. */
const FILLER = 0xa5;
const FILLER_WORD = 0xa5a5a5a5;
/** The longest match, 258 bytes, and a vector of 64 that is copied past its end, in whole words. */
const GUARD = 324;
/** Unchecked space beyond each guard, so that a longer overflow does not damage the next case. */
const MARGIN = 65536;
const START = MARGIN + GUARD;
/** Larger blocks are left to the garbage collector. */
const LARGEST_POOLED = 2 ** 23;

interface Block {
  bytes: Uint8Array<ArrayBuffer>;
  view: DataView;
  address: number;
}

/** A run opens some ten thousand streams, so their blocks are used again. */
const pool: Block[] = [];

function takeBlock(length: number): Block {
  const index = pool.findLastIndex(({ bytes }) => bytes.length >= length + 2 * START);
  if (index >= 0) return pool.splice(index, 1)[0];
  const bytes = new Uint8Array(2 ** Math.ceil(Math.log2(length + 2 * START)));
  const address = Number(Deno.UnsafePointer.value(Deno.UnsafePointer.of(bytes)));
  return { bytes, view: new DataView(bytes.buffer), address };
}

export function brokenRule(message: string): Breakdown {
  return new Breakdown("broken_rule", message);
}

/** Bytes for the library, between two runs of guard bytes that it must leave alone. */
export class GuardedBuffer {
  /** What messages call it, as in `the room`. */
  readonly #label: string;
  #block: Block | undefined;
  #length = 0;
  /** What it has to hold, if the library may only read it. */
  #original: Uint8Array | undefined;

  constructor(label: string) {
    this.#label = label;
  }

  get address(): number {
    return this.#block!.address + START;
  }

  get pointer(): Deno.PointerValue {
    return Deno.UnsafePointer.create(BigInt(this.address));
  }

  get length(): number {
    return this.#length;
  }

  /** A view of its bytes, from `start` up to `end`. */
  bytes(start = 0, end: number = this.#length): Uint8Array<ArrayBuffer> {
    return this.#block!.bytes.subarray(START + start, START + end);
  }

  /** Makes it `length` bytes for the library to write. Nothing that it held before is left. */
  clear(length: number): this {
    this.#resize(length).fill(FILLER, MARGIN, START + length + GUARD);
    this.#original = undefined;
    return this;
  }

  /** Makes it a copy of `data`, for the library to read. `data` must stay as it is. */
  load(data: Uint8Array): this {
    const bytes = this.#resize(data.length);
    bytes.fill(FILLER, MARGIN, START).set(data, START);
    bytes.fill(FILLER, START + data.length, START + data.length + GUARD);
    this.#original = data;
    return this;
  }

  /** Reads an unsigned field of a struct. */
  get({ offset, size }: Field): number {
    const { view } = this.#block!;
    const low = view.getUint32(START + offset, true);
    return size === 4 ? low : low + view.getUint32(START + offset + 4, true) * 2 ** 32;
  }

  set({ offset, size }: Field, value: number): void {
    const { view } = this.#block!;
    view.setUint32(START + offset, value, true);
    if (size === 8) view.setUint32(START + offset + 4, Math.floor(value / 2 ** 32), true);
  }

  /** Throws if the function `culprit` wrote to a guard, or changed what it should only read. */
  check(culprit: string): void {
    this.checkGuards(culprit);
    this.checkContents(culprit, { start: 0, end: this.#length });
  }

  checkGuards(culprit: string): void {
    const { bytes, view } = this.#block!;
    const end = START + this.#length;
    let damage = 0;
    for (let at = 0; at < GUARD; at += 4) {
      damage |= view.getUint32(MARGIN + at) ^ FILLER_WORD | view.getUint32(end + at) ^ FILLER_WORD;
    }
    if (damage === 0) return;
    const isChanged = (byte: number) => byte !== FILLER;
    const past = 1 + bytes.subarray(end, end + GUARD).findLastIndex(isChanged);
    const reach = past || GUARD - bytes.subarray(MARGIN, START).findIndex(isChanged);
    throw brokenRule(
      `${culprit} wrote ${reach === GUARD ? "at least " : ""}${plural(reach, "byte")} ` +
        `${past ? "past" : "before"} ${this.#label} of ${plural(this.#length, "byte")}`,
    );
  }

  checkContents(culprit: string, { start, end }: { start: number; end: number }): void {
    if (!this.#original || start >= end) return;
    const at = firstDifference(this.bytes(start, end), this.#original.subarray(start, end));
    if (at >= 0) throw brokenRule(`${culprit} changed byte ${start + at} of ${this.#label}`);
  }

  release(): void {
    if (this.#block && this.#block.bytes.length <= LARGEST_POOLED) pool.push(this.#block);
    this.#block = this.#original = undefined;
  }

  #resize(length: number): Uint8Array {
    if (this.#block && this.#block.bytes.length < length + 2 * START) this.release();
    this.#length = length;
    return (this.#block ??= takeBlock(length)).bytes;
  }
}

export interface Field {
  offset: number;
  size: number;
}

/** Places fields of these sizes as a C compiler does: each at a multiple of its own size. */
function layOut<Name extends string>(
  sizes: Record<Name, number>,
): Record<Name, Field> & { size: number } {
  const roundUp = (value: number, unit: number) => Math.ceil(value / unit) * unit;
  let end = 0;
  const fields = Object.entries<number>(sizes).map(([name, size]) => {
    const offset = roundUp(end, size);
    end = offset + size;
    return [name, { offset, size }];
  });
  return { ...Object.fromEntries(fields), size: roundUp(end, POINTER_SIZE) };
}

export type StreamLayout = ReturnType<typeof streamLayout>;

/** `z_stream`, or zlib-ng's `zng_stream`, which has totals of `size_t` and a 32-bit checksum. */
export function streamLayout({ isZlibNg }: { isZlibNg: boolean }) {
  const total = isZlibNg ? POINTER_SIZE : LONG_SIZE;
  return layOut({
    next_in: POINTER_SIZE,
    avail_in: 4,
    total_in: total,
    next_out: POINTER_SIZE,
    avail_out: 4,
    total_out: total,
    msg: POINTER_SIZE,
    state: POINTER_SIZE,
    zalloc: POINTER_SIZE,
    zfree: POINTER_SIZE,
    opaque: POINTER_SIZE,
    data_type: 4,
    adler: isZlibNg ? 4 : LONG_SIZE,
    reserved: LONG_SIZE,
  });
}

/** `gz_header`, which is the same in zlib-ng. */
export const HEADER = layOut({
  text: 4,
  time: LONG_SIZE,
  xflags: 4,
  os: 4,
  extra: POINTER_SIZE,
  extra_len: 4,
  extra_max: 4,
  name: POINTER_SIZE,
  name_max: 4,
  comment: POINTER_SIZE,
  comm_max: 4,
  hcrc: 4,
  done: 4,
});
