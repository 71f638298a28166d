// Every literal, length and distance symbol.
import {
  balanced,
  deflate,
  DISTANCE_SPANS,
  dynamic,
  END_OF_BLOCK,
  fixed,
  LENGTH_SPANS,
  match,
  range,
  type Step,
  stored,
  type Token,
} from "../../../../../lib/assembler/mod.ts";
import { noise } from "../../kit/samples.ts";
import { doubtful, invalid, topic, valid, variants } from "../../kit/topic.ts";

const heading = { area: "deflate", section: "RFC 1951 3.2.5" } as const;
const NEVER_OCCURS = { section: "RFC 1951 3.2.6" };

/** Fast decoders have one loop for the middle of the data, and a careful one for its end. */
export const ROOM_AFTER = stored(noise(400, 2));

function everywhere(history: number, tokens: Token[]) {
  return deflate([
    stored(noise(history)),
    fixed(tokens),
    dynamic(tokens),
    ROOM_AFTER,
    fixed(tokens),
  ]);
}

/** `tokens` in a fixed block, in the middle of the data and at its very end. */
export function amidAndLast(history: number, tokens: Token[], label = "") {
  const blocks = [...(history > 0 ? [stored(noise(history))] : []), fixed(tokens)];
  return variants({
    [`${label}at the end`]: deflate(blocks),
    [`${label}amid data`]: deflate([...blocks, ROOM_AFTER]),
  });
}

/** Both ends of a span, and each extra bit on its own. */
function valuesOf({ first, last, extraBits }: typeof LENGTH_SPANS[number]): number[] {
  return [...new Set([first, ...range(0, extraBits - 1).map((bit) => first + 2 ** bit), last])];
}

function describe({ first, last }: typeof LENGTH_SPANS[number]): string {
  return first === last ? `${first}` : `${first} to ${last}`;
}

export const LITERALS = topic(
  { ...heading, prefix: "deflate/literal", section: "RFC 1951 3.2.6" },
  [
    valid(
      "fixed-8-bit",
      "Literals 0 to 143 have fixed codes of eight bits.",
      deflate([fixed([range(0, 143)])]),
    ),
    valid(
      "fixed-9-bit",
      "Literals 144 to 255 have fixed codes of nine bits.",
      deflate([fixed([range(144, 255)])]),
    ),
    valid(
      "dynamic-every-byte",
      "A dynamic block has a code for every literal.",
      deflate([dynamic([range(0, 255).reverse()])]),
      { section: "RFC 1951 3.2.7" },
    ),
    valid(
      "zeros",
      "Zero bytes at the start and the end of the data are kept.",
      deflate([fixed(["\0\0a\0\0\0"])]),
    ),
  ],
);

export const as284 = (distance: number): Step => ({
  ...match(258, distance),
  literal: { symbol: 284, extra: 31, extraBits: 5 },
});

/** A reserved symbol, written as each kind of symbol that a careless decoder may take it for. */
function reservedLength(symbol: number) {
  const literal = { symbol };
  return [
    ...amidAndLast(10, [{ ...match(258, 1), literal }], "as a length, "),
    ...amidAndLast(10, [{ literal }, "a"], "alone, "),
    ...variants({ "as the end": deflate([fixed(["foo"], { end: { literal } })]) }),
  ];
}

export const LENGTHS = topic({ ...heading, prefix: "deflate/length" }, [
  LENGTH_SPANS.map((span) =>
    valid(
      `symbol-${span.symbol}`,
      `Symbol ${span.symbol} stands for a length of ${describe(span)}.`,
      everywhere(7, valuesOf(span).map((length) => match(length, 7))),
    )
  ),
  valid(
    "every-value",
    "Every length from 3 to 258 is copied exactly.",
    deflate([
      stored(noise(5)),
      fixed(range(3, 258).flatMap((length) => [[length & 0xff], match(length, 1)])),
    ]),
  ),
  doubtful(
    "258-as-symbol-284",
    "Symbol 284 has all its extra bits set, which gives 258 where the table ends at 257.",
    variants({
      fixed: deflate([fixed(["ab", as284(2)])]),
      dynamic: deflate([dynamic(["ab", as284(2)]), ROOM_AFTER]),
    }),
  ),
  [286, 287].map((symbol) =>
    invalid(
      `symbol-${symbol}`,
      `Symbol ${symbol} has a fixed code, but never occurs in the data.`,
      reservedLength(symbol),
      NEVER_OCCURS,
    )
  ),
]);

/** Deflate64 gives these symbols 14 extra bits. There is enough data before them for that. */
export function reservedDistance(symbol: number, distance: number): Step {
  return { ...match(3, 1), distance: { symbol, extraBits: 14 }, copy: { length: 3, distance } };
}

export const DISTANCES = topic({ ...heading, prefix: "deflate/distance" }, [
  DISTANCE_SPANS.map((span) =>
    valid(
      `symbol-${span.symbol}`,
      `Distance symbol ${span.symbol} stands for ${describe(span)}.`,
      everywhere(
        span.last + 3,
        valuesOf(span).flatMap((distance, index) => [match(4, distance), [index]]),
      ),
    )
  ),
  [[30, 32_769], [31, 49_153]].map(([symbol, distance]) =>
    invalid(
      `symbol-${symbol}`,
      `Distance symbol ${symbol} has a fixed code, but never occurs in the data.`,
      [
        ...amidAndLast(50_000, [reservedDistance(symbol, distance)]),
        ...amidAndLast(10, [{ ...match(3, 1), distance: { symbol } }], "without extra bits, "),
      ],
      NEVER_OCCURS,
    )
  ),
  invalid(
    "reserved-first",
    "Distance symbol 30 or 31 comes before any data, where a distance of 0 would read nothing.",
    [30, 31].map((symbol) => ({
      name: `symbol ${symbol}`,
      ...deflate([fixed([{ ...match(3, 1), distance: { symbol } }])]),
    })),
    { ...NEVER_OCCURS, since: "2.0.0" },
  ),
  invalid(
    "reserved-in-dynamic",
    "A dynamic block may declare distance symbols 30 and 31, but not use them.",
    [[30, 32_769], [31, 49_153]].map(([symbol, distance]) => ({
      name: `symbol ${symbol}`,
      ...deflate([
        stored(noise(50_000)),
        dynamic([reservedDistance(symbol, distance)], { literals: balanced([END_OF_BLOCK, 257]) }),
        ROOM_AFTER,
      ]),
    })),
    NEVER_OCCURS,
  ),
]);
