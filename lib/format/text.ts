// Bytes and numbers as text, and text that is safe to show.

export function toHex(bytes: Uint8Array, separator = ""): string {
  if (separator !== "" || bytes.length < 64) {
    return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(separator);
  }
  // The fuzzer spells megabytes, for which a string for each byte would be slow.
  const digits = new Uint8Array(2 * bytes.length);
  for (let i = 0; i < digits.length; i++) {
    digits[i] = "0123456789abcdef".charCodeAt(bytes[i >> 1] >> (i % 2 ? 0 : 4) & 15);
  }
  return new TextDecoder().decode(digits);
}

/** Reads pairs of hex digits. White space between them is ignored. */
export function fromHex(hex: string): Uint8Array<ArrayBuffer> {
  const digits = hex.replace(/\s+/g, "");
  if (digits.length % 2 !== 0 || /[^0-9a-f]/i.test(digits)) {
    throw new SyntaxError("Cannot read hex: expected pairs of the digits 0 to 9 and a to f");
  }
  const bytes = new Uint8Array(digits.length / 2);
  // A digit is its own low four bits. A letter has bit 6 set, and is its low bits plus 9.
  const valueAt = (at: number) => (digits.charCodeAt(at) & 15) + 9 * (digits.charCodeAt(at) >> 6);
  for (let i = 0; i < bytes.length; i++) bytes[i] = 16 * valueAt(2 * i) + valueAt(2 * i + 1);
  return bytes;
}

/** Writes a field's value as `0x` and `digits` hex digits. */
export function hexNumber(value: number, digits: number): string {
  return `0x${value.toString(16).padStart(digits, "0")}`;
}

/** True Latin-1: TextDecoder's "latin1" is windows-1252, which differs from 0x80 to 0x9f. */
export function decodeLatin1(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 4096) {
    // A spread would go through the iterator, which is several times slower.
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + 4096));
  }
  return text;
}

export function encodeLatin1(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(decodeLatin1(bytes));
}

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  // Deno loads its atob on first use, which takes longer than compiling the Wasm engine.
  const native = (Uint8Array as { fromBase64?(text: string): Uint8Array<ArrayBuffer> }).fromBase64;
  return native ? native(base64) : encodeLatin1(atob(base64));
}

/** Escapes what would move the cursor, restyle a terminal, reorder text or break XML. */
export function escapeControls(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufffe\uffff]/gu, (character) => {
    const code = character.charCodeAt(0);
    if (character === "\n") return "\\n";
    return code < 0x100 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u{${code.toString(16)}}`;
  });
}

/** Writes a number of bytes in the largest binary unit that fits: `64 B`, `1.5 MiB`. */
export function formatSize(bytes: number): string {
  const units = ["B", "KiB", "MiB", "GiB", "TiB"];
  let unit = 0;
  while (unit < units.length - 1 && bytes >= 1024 ** (unit + 1)) unit++;
  return `${Number((bytes / 1024 ** unit).toFixed(1))} ${units[unit]}`;
}

/** Writes a count with its thousands marked: `70,000`. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Writes a count with its noun: `1 byte`, `70,000 bytes`. */
export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** The message of whatever was thrown. */
export function messageOf(thrown: unknown): string {
  try {
    return thrown instanceof Error ? String(thrown.message) || thrown.name : String(thrown);
  } catch {
    return "a value that has no text";
  }
}
