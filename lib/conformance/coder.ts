// The step contract: one stream, driven call by call as zlib's API is. docs/steps.md explains it.

/** How an encoder looks for matches and picks its codes, in zlib's terms. */
export type Strategy = "default" | "filtered" | "huffmanOnly" | "rle" | "fixed";

/** Fields of a gzip header. In a name or a comment, each character is one Latin-1 byte. */
export interface HeaderFields {
  /** FNAME. */
  name?: string;
  /** FCOMMENT. */
  comment?: string;
  /** MTIME, in seconds since 1970. */
  mtime?: number;
  /** The OS byte. */
  os?: number;
  /** The bytes of the extra field, without XLEN. */
  extra?: Uint8Array;
  /** FTEXT. */
  text?: boolean;
  /** Whether the header has a CRC. */
  headerCrc?: boolean;
}

/** What one step is asked to do. */
export interface StepOptions {
  /** The most bytes that it may write, at least 1. A coder without `"room"` ignores it. */
  room: number;
  /**
   * `"finish"` says that no input follows this one. With `"sync"` or `"full"`, an encoder delivers
   * all input so far. Each is repeated, with the input that is left, until it is complete.
   */
  flush?: "sync" | "full" | "finish";
}

/** What one step did. */
export interface Step {
  /** How many bytes of the input it took. The next step is given the rest again. */
  read: number;
  /** What it wrote. The array has to stay unchanged only until the next call. */
  output: Uint8Array;
  /** Whether the stream has ended and all its output has been given. */
  done: boolean;
}

/**
 * An open encoder or decoder. The suite waits for each call before it makes the next, and calls an
 * optional method only if `supports` lists it.
 */
export interface Coder {
  /**
   * Works until the input is used up, the room is full or the stream ends. A decoder throws to
   * reject the data. If it needs more input, it returns with `done: false`.
   */
  step(input: Uint8Array<ArrayBuffer>, options: StepOptions): Step | Promise<Step>;
  /**
   * Makes several steps in one call, for a coder that is slow to reach. It makes one step for each
   * of `rooms`, with the same `flush` and on the input that is left, and stops after the first
   * that is done or does not fill its room.
   */
  steps?(
    input: Uint8Array<ArrayBuffer>,
    options: { rooms: readonly number[]; flush?: StepOptions["flush"] },
  ): Step[] | Promise<Step[]>;
  /** Starts a new stream with the options that it was opened with, dictionary and header too. */
  reset?(): void | Promise<void>;
  /**
   * Changes the level or the strategy, or both, for the input that follows. It may write earlier
   * input into `room`. It is called again until it returns `done: true`.
   */
  setParams?(
    params: { level?: number; strategy?: Strategy; room: number },
  ): Omit<Step, "read"> | Promise<Omit<Step, "read">>;
  /** The gzip header that a decoder has read. It is called once the member has ended. */
  header?(): HeaderFields | undefined | Promise<HeaderFields | undefined>;
  /** The most bytes that a new encoder writes if one finishing step is given `length` bytes. */
  bound?(length: number): number | Promise<number>;
  /** Frees it. This is the last call, and it also follows an error. */
  close?(): void | Promise<void>;
}
