import { check, type Count } from "./given.ts";

const WINDOW_SIZE = 32768;

export class Window {
  readonly ring = new Uint8Array(WINDOW_SIZE);
  readonly emit: (piece: Uint8Array) => void;
  start = 0;
  end = 0;
  reach: Count = 0;

  constructor(emit: (piece: Uint8Array) => void) {
    this.emit = emit;
  }

  restart(dictionary: Uint8Array = new Uint8Array()): void {
    const preset = dictionary.subarray(-WINDOW_SIZE);
    this.ring.set(preset);
    this.end = preset.length % WINDOW_SIZE;
    this.start = this.end;
    this.reach = preset.length;
  }

  put(byte: number): void {
    this.ring[this.end++] = byte;
    this.reach += 1;
    if (this.end >= WINDOW_SIZE) this.flush();
  }

  copy(length: number, distance: number): void {
    check(distance <= this.reach);
    for (let count = 0; count < length; count++) {
      this.put(this.ring[(this.end - distance) & (WINDOW_SIZE - 1)]);
    }
  }

  flush(): void {
    this.emit(this.ring.slice(this.start, this.end));
    this.end %= WINDOW_SIZE;
    this.start = this.end;
  }
}
