// One `z_stream`, and the rules of zlib.h that hold for every call on it.
import { NO_BYTES } from "../../../lib/format/bytes.ts";
import type { Direction, FunctionName, Library } from "./library.ts";
import { brokenRule, GuardedBuffer } from "./memory.ts";

export const Z_OK = 0;
export const Z_STREAM_END = 1;
export const Z_NEED_DICT = 2;
export const Z_DATA_ERROR = -3;
export const Z_BUF_ERROR = -5;

/** From -6 up. */
const STATUS_NAMES = [
  "Z_VERSION_ERROR",
  "Z_BUF_ERROR",
  "Z_MEM_ERROR",
  "Z_DATA_ERROR",
  "Z_STREAM_ERROR",
  "Z_ERRNO",
  "Z_OK",
  "Z_STREAM_END",
  "Z_NEED_DICT",
];

/** Up to this length, all the input is copied and compared at every call. */
const SHORT_INPUT = 256;

const SIDES = {
  in: { next: "next_in", avail: "avail_in", total: "total_in" },
  out: { next: "next_out", avail: "avail_out", total: "total_out" },
} as const;

/** A call that may read input and write output. */
interface Exchange {
  input: Uint8Array;
  room: number;
  /** The arguments after the stream. */
  args: number[];
  /** The results that zlib.h allows for this call. */
  allowed: readonly number[];
}

export class ZStream {
  readonly #library: Library;
  readonly #direction: Direction;
  readonly #struct = new GuardedBuffer("the z_stream");
  readonly #input = new GuardedBuffer("the input");
  readonly #room = new GuardedBuffer("the room");
  readonly #pointer: Deno.PointerValue;
  /** Dictionaries and headers, which stay where they are until the stream is reset. */
  readonly #attached: GuardedBuffer[] = [];
  /** The caller's input that the last call left unread. Its copy is at the end of `#input`. */
  #unread: Uint8Array = NO_BYTES;
  #isOpen = true;

  /** `args` are those of `inflateInit2` or `deflateInit2`. */
  constructor(library: Library, { direction, args }: { direction: Direction; args: number[] }) {
    this.#library = library;
    this.#direction = direction;
    // With zalloc and zfree null, the library uses its own allocator.
    this.#struct.clear(library.layout.size).bytes().fill(0);
    this.#pointer = this.#struct.pointer;
    this.#start(`${direction}Init2`, args);
  }

  /** What the library says about its last error. */
  get message(): string | undefined {
    const text = Deno.UnsafePointer.create(BigInt(this.#struct.get(this.#library.layout.msg)));
    return text ? Deno.UnsafePointerView.getCString(text) : undefined;
  }

  /** Calls a function that takes neither input nor room, and gives its result, if it is allowed. */
  call(
    name: FunctionName,
    { args = [], allowed = [Z_OK] }: { args?: unknown[]; allowed?: readonly number[] } = {},
  ): number {
    const status = this.#library.functions[name]!(this.#pointer, ...args);
    this.#struct.checkGuards(name);
    if (allowed.includes(status)) return status;
    const shown = args.every((value) => typeof value === "number") ? args : ["..."];
    throw brokenRule(
      `${name}(${["strm", ...shown].join(", ")}) returned ${statusName(status)}, ` +
        `expected ${allowed.map(statusName).join(" or ")}`,
    );
  }

  deflateBound(length: number): number {
    return Number(this.#library.functions.deflateBound!(this.#pointer, length));
  }

  /** Calls a function on `input` and `room`, and checks all that it did to them. */
  exchange(
    name: FunctionName,
    { input, room, args, allowed }: Exchange,
  ): { status: number; read: number; output: Uint8Array } {
    const { layout } = this.#library;
    const struct = this.#struct;
    // A long input is copied once, or the work would grow with the square of its length.
    if (!this.#continues(input)) this.#input.load(input);
    const offset = this.#input.length - input.length;
    // zlib.h lets a caller reuse the room, so a library must not count on what it wrote there.
    this.#room.clear(room);
    const before = {
      in: this.#offer("in", { address: this.#input.address + offset, length: input.length }),
      out: this.#offer("out", { address: this.#room.address, length: room }),
    };
    const status = this.call(name, { args, allowed });

    this.#room.checkGuards(name);
    this.#input.checkGuards(name);
    // zlib itself leaves the totals behind when it asks for a dictionary.
    const hasTotals = status !== Z_NEED_DICT && status !== Z_DATA_ERROR;
    const [read, written] = (["in", "out"] as const).map((side) => {
      const { next, avail, total } = SIDES[side];
      const was = before[side];
      const used = was.length - struct.get(layout[avail]);
      const moved = struct.get(layout[next]) - was.address;
      const counted = struct.get(layout[total]) - was.total;
      if (used < 0) throw brokenRule(`${name} raised ${avail} from ${was.length} by ${-used}`);
      const [field, change] = moved !== used ? [next, moved] : [total, counted];
      // A total of 32 bits starts again from zero after 4 GiB.
      const wrapped = layout[total].size === 4 && counted === used - 2 ** 32;
      if (moved === used && (counted === used || wrapped || !hasTotals)) return used;
      throw brokenRule(`${name} lowered ${avail} by ${used}, but changed ${field} by ${change}`);
    });

    const isOver = status !== Z_OK && status !== Z_BUF_ERROR;
    // What lies far from this call's part is compared once the input is done with.
    const isLast = isOver || input.length - read <= SHORT_INPUT;
    const [start, end] = isLast ? [0, this.#input.length] : [offset, offset + read + SHORT_INPUT];
    this.#input.checkContents(name, { start, end });
    if (isOver) this.checkAttached(name);
    this.#unread = isOver ? NO_BYTES : input.subarray(read);
    return { status, read, output: this.#room.bytes(0, written) };
  }

  /** Makes a buffer that lasts, and is watched, until the stream is reset. */
  attach(label: string): GuardedBuffer {
    this.#attached.push(new GuardedBuffer(label));
    return this.#attached.at(-1)!;
  }

  checkAttached(culprit: string): void {
    for (const buffer of this.#attached) buffer.check(culprit);
  }

  reset(): void {
    this.checkAttached(this.#direction);
    this.#start(`${this.#direction}Reset`, []);
    this.#unread = NO_BYTES;
    this.#attached.splice(0).forEach((buffer) => buffer.release());
  }

  close(): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    // deflateEnd gives Z_DATA_ERROR for a stream that was not finished.
    this.call(`${this.#direction}End`, { allowed: [Z_OK, Z_DATA_ERROR] });
    this.checkAttached(this.#direction);
    for (const buffer of [...this.#attached, this.#room, this.#input, this.#struct]) {
      buffer.release();
    }
  }

  #start(name: FunctionName, args: number[]): void {
    this.call(name, { args });
    for (const { total } of Object.values(SIDES)) {
      const value = this.#struct.get(this.#library.layout[total]);
      if (value !== 0) throw brokenRule(`${name} left ${total} at ${value}, expected 0`);
    }
  }

  #continues({ buffer, byteOffset, length }: Uint8Array): boolean {
    const unread = this.#unread;
    return length > SHORT_INPUT && length === unread.length && buffer === unread.buffer &&
      byteOffset === unread.byteOffset;
  }

  #offer(
    side: keyof typeof SIDES,
    { address, length }: { address: number; length: number },
  ): { address: number; length: number; total: number } {
    const { layout } = this.#library;
    const { next, avail, total } = SIDES[side];
    this.#struct.set(layout[next], address);
    this.#struct.set(layout[avail], length);
    return { address, length, total: this.#struct.get(layout[total]) };
  }
}

function statusName(status: number): string {
  return STATUS_NAMES[status + 6] ?? String(status);
}
