import { toHex } from "../../../lib/format/text.ts";

/** Of what `--json` prints. The reports of `conform` and `bench` have versions of their own. */
export const JSON_VERSION = 1;

/** JSON that is safe on a terminal, with bytes as hex. */
export function toJson(value: unknown, indent?: number): string {
  const bytesAsHex = (_key: string, item: unknown) =>
    item instanceof Uint8Array ? toHex(item) : item;
  // JSON.stringify escapes only the controls below 0x20.
  return JSON.stringify(value, bytesAsHex, indent).replace(
    /[\x7f-\x9f\p{Bidi_Control}\u2028\u2029]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
