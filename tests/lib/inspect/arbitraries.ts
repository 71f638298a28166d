// Generated streams and damage, for the property tests.
import fc from "npm:fast-check@^4";
import * as asm from "../../../lib/assembler/mod.ts";

export { fc };

export function forAll<T>(arbitrary: fc.Arbitrary<T>, check: (value: T) => void, numRuns = 300) {
  fc.assert(fc.property(arbitrary, (value) => void check(value)), { seed: 1952, numRuns });
}

const bytes = (maxLength: number, minLength = 0) => fc.uint8Array({ minLength, maxLength });
const optional = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { nil: undefined });
const padding = fc.constantFrom<0 | 1>(0, 1);

const tokens = fc.array(
  fc.tuple(bytes(8, 1), fc.integer({ min: 3, max: 258 }), fc.nat(7)),
  { maxLength: 4 },
).map((runs) =>
  runs.flatMap(([literals, length, back]) => [
    literals,
    asm.match(length, 1 + back % literals.length),
  ])
);

const block = fc.oneof(
  fc.tuple(bytes(20), padding).map(([content, padding]) => asm.stored(content, { padding })),
  tokens.map((list) => asm.fixed(list)),
  tokens.map((list) => asm.dynamic(list)),
);

export const rawStream = fc.tuple(fc.array(block, { minLength: 1, maxLength: 3 }), padding)
  .map(([blocks, padding]) => asm.deflate(blocks, { padding }));

const headerText = optional(fc.uint8Array({ min: 1, maxLength: 8 }));

export const gzipFields = fc.record({
  text: fc.boolean(),
  headerCrc: fc.boolean(),
  mtime: fc.nat(),
  xfl: fc.nat(4),
  os: fc.nat(255),
  extra: optional(bytes(8)),
  name: headerText,
  comment: headerText,
});

export const gzipMember = fc.tuple(rawStream, gzipFields)
  .map(([body, fields]) => asm.gzip(body, fields));

const zlibStream = fc.tuple(rawStream, fc.nat(3)).map(([body, level]) => asm.zlib(body, { level }));

/** One to three streams of one format, with the options that read them all. */
export const validInput = fc.oneof(
  ...([["gzip", gzipMember], ["zlib", zlibStream], ["raw", rawStream]] as const).map((
    [format, stream],
  ) =>
    fc.array(stream, { minLength: 1, maxLength: 3 })
      .map((streams) => ({ ...asm.join(streams), options: { format, concatenated: true } }))
  ),
);

/** A valid input, and the same with some bytes cut out and others put in their place. */
export const damagedInput = fc.tuple(
  validInput,
  fc.nat(),
  fc.constantFrom(0, 1, 1, 3, 999),
  bytes(2),
)
  .map(([input, place, removed, added]) => {
    const at = place % (input.bytes.length + 1);
    const { bytes } = input;
    return {
      ...input,
      damaged: asm.bytesOf(bytes.subarray(0, at), added, bytes.subarray(at + removed)),
    };
  });
