/** One way in which two compressed inputs differ. */
export interface Difference {
  /** What it belongs to. `damage` is a fault of one input, not a comparison. */
  kind: "damage" | "content" | "encoding" | "header";
  /**
   * What differs. Damage: `fault`, `bytes`. Content: `data`, `size`. Encoding: `format`, `stream`,
   * `compressedSize`, `members`, `blocks`, `maxDistance`, `padding`. Header: a key of `Header`,
   * `fcheck`, or `more` for the count of those that are not listed.
   */
  field: string;
  /** The member that it is in, counted from 1. */
  member?: number;
  /** Where it is: in the decoded data for content, and else in the first input that has it. */
  offset?: number;
  /** The value in the first input, if it has one. A text is cut after 4,096 characters. */
  a?: number | string | boolean;
  /** The value in the second input, if it has one. */
  b?: number | string | boolean;
  /** The difference and its meaning, as a sentence that is safe to print. */
  message: string;
}

/** How two compressed inputs differ. */
export interface Diff {
  /**
   * The deepest level at which they differ. `identical`: the same bytes. `header`: the same
   * compressed data under other header fields. `encoding`: the same content, written in another
   * way. `content`: other content, or damage, which leaves the content unproven.
   */
  verdict: "identical" | "header" | "encoding" | "content";
  /** What differs, the weightiest first. */
  differences: Difference[];
}

/** The first or the second input. */
export type Side = "a" | "b";
export const SIDES: readonly Side[] = ["a", "b"];
