import { firstDifference } from "../../../lib/format/bytes.ts";

export function expect(condition: unknown, claim: string): asserts condition {
  if (!condition) throw new Error(`Expected ${claim}`);
}

export function expectSameBytes(actual: Uint8Array, expected: Uint8Array, what: string): void {
  const at = firstDifference(actual, expected);
  expect(at < 0, `${what} to agree, but they part at byte ${at} of ${expected.length}`);
}
