import { type Bytes, firstDifference, toBytes } from "../../format/bytes.ts";
import type { OptionWords } from "../../format/flate_error.ts";
import { checkFramingOptions, type FramingOptions } from "../../format/framing.ts";
import { plural } from "../../format/text.ts";
import type { Fault } from "../reference/fault.ts";
import { ComparedInput, Comparisons } from "./compared_input.ts";
import { type Diff, type Difference, type Side, SIDES } from "./difference.ts";
import { headerDifferences } from "./header_differences.ts";
import {
  contentDifferences,
  damageDifferences,
  encodingDifferences,
} from "./stream_differences.ts";

/**
 * Says why two compressed inputs differ: in header fields only, in how the same content is
 * encoded, or in content. Bad data never throws, and is listed as damage. Unless `options` names a
 * format, an input that is neither gzip nor zlib is taken as raw DEFLATE if it is valid as that.
 *
 * @example
 * ```ts
 * import { compress, diff } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const windows = compress("foo", { header: { os: 10 } });
 * const linux = compress("foo", { header: { os: 3 } });
 * assertEquals(diff(windows, linux).verdict, "header");
 * assertEquals(diff(linux, compress("foo", { level: 0 })).verdict, "encoding");
 * assertEquals(diff(linux, compress("bar")).verdict, "content");
 * ```
 */
export function diff(a: Bytes, b: Bytes, options?: FramingOptions): Diff {
  const unread: Partial<Record<Side, Uint8Array>> = { a: toBytes(a, "a"), b: toBytes(b, "b") };
  const differ = new Differ(options);
  for (let side; (side = differ.advance());) {
    differ.feed(side, unread[side]);
    unread[side] = undefined;
  }
  return differ.result();
}

/** The headers of this many members are told apart field by field, and the others are counted. */
const MAX_HEADERS_LISTED = 20;

/**
 * The core of `diff`, for inputs of any size. It says which input it needs more of, and so keeps
 * the two in step and its memory bounded.
 */
export class Differ {
  readonly #comparisons = new Comparisons();
  readonly #inputs: Record<Side, ComparedInput>;
  readonly #headerDifferences: Difference[] = [];
  #differingHeaders = 0;

  constructor(options?: FramingOptions) {
    const shared = { framing: checkFramingOptions(options), comparisons: this.#comparisons };
    this.#inputs = { a: new ComparedInput("a", shared), b: new ComparedInput("b", shared) };
  }

  /** Works on until an input has to be fed, and returns which. At the end it returns nothing. */
  advance(): Side | undefined {
    for (let side; (side = this.#sideToStep());) {
      const input = this.#inputs[side];
      if (!input.needsInput) input.step();
      else if (input.wantsInput) return side;
      else input.finish();
      this.#compareHeaders();
    }
    this.#compareHeaders();
    return undefined;
  }

  /** Gives the next chunk, or none at the end. It is read until that side is asked for again. */
  feed(side: Side, chunk: Uint8Array | undefined): void {
    if (chunk) this.#inputs[side].feed(chunk);
    else this.#inputs[side].finish();
  }

  /** What is wrong with an input, once `advance` has come to the end. */
  faultOf(side: Side): Fault | undefined {
    return this.#inputs[side].fault;
  }

  /** Call it once `advance` has come to the end. */
  result(words?: OptionWords): Diff {
    const [inputs, comparisons] = [this.#inputs, this.#comparisons];
    if (!comparisons.bytes.parting) return { verdict: "identical", differences: [] };
    const headers = [...this.#headerDifferences, ...this.#unlistedHeaders()];
    const content = [
      ...damageDifferences(inputs, comparisons, words),
      ...contentDifferences(inputs, comparisons),
    ];
    if (content.length > 0) return { verdict: "content", differences: [...content, ...headers] };
    const encoding = encodingDifferences(inputs, comparisons);
    if (encoding.length === 0 && headers.length > 0) {
      return { verdict: "header", differences: headers };
    }
    if (encoding.length === 0) {
      const offset = comparisons.bytes.matched;
      const message = `The ignored bytes after the end differ, from byte ${offset} on`;
      encoding.push({ kind: "encoding", field: "padding", offset, message });
    }
    return { verdict: "encoding", differences: [...encoding, ...headers] };
  }

  /** While the DEFLATE data is the same, to keep that in step keeps the other two in step too. */
  #sideToStep(): Side | undefined {
    const { deflate, content, bytes } = this.#comparisons;
    return deflate.behind ?? content.behind ?? bytes.behind ??
      SIDES.find((side) => !this.#inputs[side].isFinished);
  }

  /** Members are counterparts only as far as the DEFLATE data before them is the same. */
  #compareHeaders(): void {
    const [ofA, ofB] = [this.#inputs.a.members, this.#inputs.b.members];
    const { matched } = this.#comparisons.deflate;
    while (
      ofA.first && ofB.first && Math.max(ofA.first.deflateStart, ofB.first.deflateStart) <= matched
    ) {
      const [a, b] = [ofA.first.member, ofB.first.member];
      ofA.shift();
      ofB.shift();
      if (a.format !== b.format || firstDifference(a.headerBytes, b.headerBytes) < 0) continue;
      if (++this.#differingHeaders > MAX_HEADERS_LISTED) continue;
      this.#headerDifferences.push(...headerDifferences(a, b));
    }
  }

  #unlistedHeaders(): Difference[] {
    const count = this.#differingHeaders - MAX_HEADERS_LISTED;
    if (count <= 0) return [];
    const message = `The headers differ in ${plural(count, "more member")}`;
    return [{ kind: "header", field: "more", message }];
  }
}
