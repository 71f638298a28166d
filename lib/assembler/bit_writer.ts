import { ByteBuffer } from "../format/byte_buffer.ts";

/** Packs bits from the lowest of each byte up (RFC 1951 section 3.1.1). */
export class BitWriter {
  readonly #bytes = new ByteBuffer();
  #recent: number[] = [];
  #partial = 0;
  #partialBits = 0;

  /** Writes a number, lowest bit first. */
  number(value: number, width: number): void {
    if (!(value >= 0 && value < 2 ** width)) {
      throw new RangeError(`Cannot write ${value}: it does not fit in ${width} bits`);
    }
    for (let bit = 0; bit < width; bit++) this.#bit((value >> bit) & 1);
  }

  /** Writes a Huffman code, highest bit first. */
  code(value: number, width: number): void {
    for (let bit = width - 1; bit >= 0; bit--) this.#bit((value >> bit) & 1);
  }

  /** Fills the current byte with `padding` bits. */
  align(padding: 0 | 1 = 0): void {
    while (this.#partialBits > 0) this.#bit(padding);
  }

  /** Writes whole bytes, from a byte boundary. */
  bytes(bytes: Uint8Array): void {
    this.#bytes.append(Uint8Array.from(this.#recent));
    this.#recent = [];
    this.#bytes.append(bytes);
  }

  finish(padding?: 0 | 1): Uint8Array<ArrayBuffer> {
    this.align(padding);
    this.bytes(new Uint8Array(0));
    return this.#bytes.bytes.slice();
  }

  #bit(bit: number): void {
    this.#partial |= bit << this.#partialBits;
    if (++this.#partialBits < 8) return;
    this.#recent.push(this.#partial);
    this.#partial = this.#partialBits = 0;
  }
}
