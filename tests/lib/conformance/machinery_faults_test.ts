// Faults in the machinery of a fast codec: tables, counters, buffers and fast loops.
import { assert, assertEquals, assertMatch } from "@std/assert";
import { deflate, fixed, frame, match, stored, type Token } from "../../../lib/assembler/mod.ts";
import { recipeBytes } from "../../../lib/conformance/corpus/recipe.ts";
import { findVariant } from "../../../lib/conformance/corpus/variants.ts";
import { referenceDecode } from "../../../lib/inspect/reference/reference_decoder.ts";
import type { DeflateSymbol } from "../../../lib/inspect/reference/structure.ts";
import { compress, decompress, type Implementation, loadCorpus } from "../../../mod.ts";
import { largestTable } from "../../../tools/dev/corpus/cases/deflate/tables.ts";
import { buffered, judged } from "../../support/grading.ts";

type Parts = Partial<Implementation>;
const KIB = 1024;

/** The entries of a two-level table, counted as a decoder builds it. */
function tableSize(lengths: readonly number[], root: number) {
  const depths = new Map<number, number>();
  let position = 0;
  for (const length of lengths.filter(Boolean).sort((a, b) => a - b)) {
    if (length > root) depths.set(Math.floor(position * 2 ** root), length - root);
    position += 2 ** -length;
  }
  return [...depths.values()].reduce((sum, depth) => sum + 2 ** depth, 2 ** root);
}

function withTable(code: "literalLengthCode" | "distanceCode", root: number, room: number): Parts {
  return {
    formats: ["raw"],
    decompress: (data, options) =>
      referenceDecode(data, {
        ...options,
        listener: {
          blockEnd(block) {
            if (tableSize(block[code]?.lengths ?? [], root) > room) throw new Error("Table full");
          },
        },
      }).output,
  };
}

/** The symbols that a sound encoder chooses. */
function parse(data: Uint8Array) {
  const symbols: DeflateSymbol[] = [];
  referenceDecode(compress(data, { format: "raw" }), {
    format: "raw",
    listener: { symbol: (symbol) => void (symbol.symbol !== 256 && symbols.push(symbol)) },
  });
  return symbols;
}

/** Holds each match with the number of literals before it, in 16 bits. */
const countsIn16Bits: Parts = {
  compress(data, { format }) {
    const tokens: Token[] = [];
    let done = 0;
    for (const { length, distance, outputOffset } of parse(data)) {
      if (!length) continue;
      tokens.push(data.subarray(done, done + (outputOffset - done & 0xffff)));
      tokens.push(match(length, distance!));
      done = outputOffset + length;
    }
    return frame(deflate([fixed([...tokens, data.subarray(done)])]), format).bytes;
  },
};

/** Writes fixed codes over its 128 symbols of three bytes each, with a head start of 16 bytes. */
const overrunsItsSymbols: Parts = {
  formats: ["raw"],
  supports: ["memLevel", "strategy"],
  compress(data) {
    const tokens = parse(data).map(({ symbol, length, distance }) =>
      length ? match(length, distance!) : { literal: { symbol } }
    );
    let lead = 0;
    for (const [at, { literal, distance }] of tokens.entries()) {
      if (at % 128 === 0) lead = 16 * 8;
      lead += 24 - (distance ? 12 + literal!.extraBits! + distance.extraBits! : 8);
      if (lead < 0) tokens[at] = { literal: { symbol: 0 } };
    }
    return deflate([fixed(tokens)]).bytes;
  },
};

/** At one level, it loses the end of a stream whose data fills a buffer to `rest` bytes. */
function stopsAtFullBuffer(size: number, rest: number): Parts {
  return {
    formats: ["raw"],
    supports: ["level"],
    levels: [2],
    compress(data, { level = 0 }) {
      const bytes = compress(data, { format: "raw", level });
      return level === 2 && bytes.length === size - rest ? bytes.subarray(0, -1) : bytes;
    },
  };
}

function skipsAByteAt(total: number, isNext: (size: number) => boolean): Parts {
  return {
    compressStream({ format }) {
      let seen = 0;
      return buffered((data) => compress(data, { format, level: 1 }), (chunk) => {
        const skips = seen === total && isNext(chunk.length);
        seen += chunk.length;
        return chunk.slice(skips ? 1 : 0);
      });
    },
  };
}

/** Where it stores a block, the block starts at the window and not at the data. */
const storesItsDictionary: Parts = {
  formats: ["raw"],
  supports: ["dictionary"],
  compress(data, { dictionary }) {
    const bytes = compress(data, { format: "raw", dictionary });
    const isStored = data.length >= 1000 && bytes.length > data.length;
    return isStored ? deflate([stored(dictionary), stored(data)]).bytes : bytes;
  },
};

/** Overlooks a fault if the input that is left after it passes `isFast`. */
function uncheckedWhere(isFast: (left: number) => boolean): Parts {
  return {
    formats: ["raw"],
    decompress(data, options) {
      const { fault, output } = referenceDecode(data, options);
      if (fault && output.length >= 300 && isFast(data.length - fault.offset)) return output;
      return decompress(data, options);
    },
  };
}

/** Copies eight bytes at a time while it has room, also where they overlap. */
const copiesWords: Parts = {
  decompress(data, options) {
    const symbols: DeflateSymbol[] = [];
    const listener = { symbol: (symbol: DeflateSymbol) => void symbols.push(symbol) };
    const { output } = referenceDecode(data, { ...options, listener });
    for (const { length = 0, distance, outputOffset: at } of symbols) {
      if (distance === 7 && length >= 8 && output.length - at > 65_536) output[at + 7] = 0;
    }
    return output;
  },
};

const FAULTS: [fault: string, id: string, parts: Parts][] = [
  ["has 851 literal entries", "table/largest-literals", withTable("literalLengthCode", 9, 851)],
  ["has 591 distance entries", "table/largest-distances", withTable("distanceCode", 6, 591)],
  ["has 2,339 literal entries", "table/both-largest", withTable("literalLengthCode", 11, 2339)],
  ["counts literals in 16 bits", "encode-limit/long-literal-run", countsIn16Bits],
  ["stops at 4 KiB of output", "encode-limit/output-at-buffer-edge", stopsAtFullBuffer(4 * KIB, 0)],
  ["stops near 32 KiB", "encode-limit/output-at-buffer-edge", stopsAtFullBuffer(32 * KIB, 5)],
  ["skips after 48 KiB", "encode-edge/then-tiny-chunk", skipsAByteAt(48 * KIB, (n) => n === 1)],
  [
    "skips just before 96 KiB",
    "encode-edge/then-large-chunk",
    skipsAByteAt(96 * KIB - 1, (size) => size > 64 * KIB),
  ],
  ["overruns its symbols", "encode-limit/costliest-symbols", overrunsItsSymbols],
  ["stores its dictionary", "encode-dictionary/noise-of-every-size", storesItsDictionary],
  ["checks no distance when fast", "long-block/before-start", uncheckedWhere((n) => n > 4096)],
  ["hands over one byte late", "long-block/before-start", uncheckedWhere((n) => n === 261)],
  ["takes symbol 286 when fast", "long-block/symbol-286", uncheckedWhere((n) => n > 15)],
  ["copies words that overlap", "long-block/overlaps", copiesWords],
];

for (const [fault, name, parts] of FAULTS) {
  Deno.test(`deflate/${name} catches a codec that ${fault}`, async () => {
    const { outcome, unproven, detail } = await judged(`deflate/${name}`, parts);
    assertEquals([outcome, unproven], ["fail", undefined], detail);
  });
}

Deno.test("the faulty encoders are sound on ordinary data", async () => {
  for (const parts of [countsIn16Bits, overrunsItsSymbols, storesItsDictionary]) {
    assertEquals((await judged("deflate/encode/prose", parts)).outcome, "pass");
  }
});

Deno.test("the search for the largest table finds the known maxima, and no more", async () => {
  // zlib's ENOUGH_LENS and ENOUGH_DISTS, and libdeflate's sizes for 288 and 32 symbols.
  const known = [[286, 9, 852], [30, 6, 592], [288, 10, 1334], [288, 11, 2342], [32, 8, 402]];
  for (const [symbols, root, entries] of known) {
    const found = largestTable(symbols, { root });
    assertEquals([found.entries, tableSize(found.lengths, root)], [entries, entries]);
  }
  const enough = withTable("literalLengthCode", 9, 852);
  assertEquals((await judged("deflate/table/largest-literals", enough)).outcome, "pass");
});

Deno.test("a sweep reaches each declared level and no other, unless the corpus is pinned", async () => {
  const levels = new Set<number | undefined>();
  const parts: Parts = {
    supports: ["level"],
    levels: [1, 12],
    compress(data, { format, level }) {
      levels.add(level);
      return compress(level === 12 ? data.subarray(1) : data, { format });
    },
  };
  assertMatch((await judged("deflate/encode/prose", parts)).variant!, /, at level 12$/);
  assertEquals([...levels], [undefined, 1, 12]);
  const pinned = await judged("deflate/encode/prose", parts, { corpusVersion: "1.0.0" });
  assertEquals(pinned.outcome, "pass");
});

Deno.test("the name of a tuned call is enough to make its input again", async () => {
  const id = "deflate/encode-limit/output-at-buffer-edge";
  const { variant } = await judged(id, stopsAtFullBuffer(4 * KIB, 0));
  const testCase = (await loadCorpus()).cases.find((testCase) => testCase.id === id)!;
  const { input, options } = findVariant(testCase, variant);
  const again = compress(recipeBytes(input), { format: "raw", level: options!.level });
  assertEquals(again.length, 4 * KIB);
});

Deno.test("the long runs of literals hold no three bytes twice", () => {
  const bytes = recipeBytes({ unmatched: 64, seed: 1, length: 135_040 });
  const triples = new Set<number>();
  for (let at = 2; at < bytes.length; at++) {
    triples.add(bytes[at - 2] << 16 | bytes[at - 1] << 8 | bytes[at]);
  }
  assertEquals(triples.size, bytes.length - 2);
  assert(compress(bytes).length < 0.8 * bytes.length);
});
