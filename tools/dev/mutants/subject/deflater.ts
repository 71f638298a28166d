import {
  type Bits,
  chooseBlockType,
  type Count,
  type Job,
  RING_MASK,
  Suggester,
  type Token,
} from "./given.ts";
import type { Output } from "./output.ts";
import { writeDynamic, writeFixed, writeStored } from "./write_block.ts";

export class Deflater {
  readonly ring = new Uint8Array(RING_MASK + 1);
  readonly suggester = new Suggester();
  readonly output: Output;
  readonly job: Job;
  /** The bytes from `start` to `end` are not yet written. */
  start = 0;
  end: Count = 0;

  constructor(output: Output, job: Job) {
    this.output = output;
    this.job = job;
    for (const byte of job.dictionary ?? []) this.store(byte);
    for (; this.start < this.end; this.start++) this.suggester.suggest(this.ring, this.start);
  }

  store(byte: number): void {
    this.ring[this.end & RING_MASK] = byte;
    this.end += 1;
  }

  add(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length; at++) {
      if (this.end - this.start >= 65535) this.writeBlock(false);
      this.store(chunk[at]);
    }
  }

  flush(): void {
    this.writeBlock(false);
    this.output.bits(0, 1);
    writeStored(this.output, new Uint8Array());
  }

  writeBlock(last: boolean): void {
    const tokens = this.tokens();
    const type = chooseBlockType(tokens, this.job.level);
    this.output.bits(Number(last), 1);
    if (type === "fixed") writeFixed(this.output, tokens);
    if (type === "dynamic") writeDynamic(this.output, tokens);
    if (type === "stored") {
      const bytes = new Uint8Array(this.end - this.start);
      writeStored(this.output, bytes.map((_, at) => this.ring[(this.start + at) & RING_MASK]));
    }
    this.start = this.end;
  }

  tokens(): Token[] {
    const tokens: Token[] = [];
    const windowSize = 1 << (this.job.windowBits ?? 15);
    let at = this.start;
    while (at < this.end) {
      const value = this.suggester.suggest(this.ring, at);
      const length = value <= windowSize && value <= at ? this.matchLength(at, value) : 0;
      const distance: Bits<16> = value;
      const literal: Bits<8> = this.ring[at & RING_MASK];
      const token = length >= 3 ? { length, value: distance } : { length: 1, value: literal };
      tokens.push(token);
      at += token.length;
    }
    return tokens;
  }

  matchLength(at: number, distance: number): number {
    let length = 0;
    for (; length < 258 && at + length < this.end; length++) {
      const here = at + length;
      if (this.ring[here & RING_MASK] !== this.ring[(here - distance) & RING_MASK]) break;
    }
    return length;
  }
}
