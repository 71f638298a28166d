export class Output {
  bytes: number[] = [];
  held = 0;
  heldBits = 0;

  bits(value: number, count: number): void {
    this.held |= value << this.heldBits;
    this.heldBits += count;
    while (this.heldBits >= 8) {
      this.bytes.push(this.held & 0xff);
      this.held >>= 8;
      this.heldBits -= 8;
    }
  }

  align(): void {
    if (this.heldBits > 0) this.bits(0, 8 - this.heldBits);
  }

  take(): Uint8Array {
    const piece = Uint8Array.from(this.bytes);
    this.bytes = [];
    return piece;
  }
}
