import {
  type Block,
  bytesOf,
  cut,
  deflate,
  dynamic,
  fixed,
  flip,
  match,
  matches,
  range,
  stored,
  zlib,
} from "../../../../../lib/assembler/mod.ts";
import { MUST_REJECT } from "../../../../../lib/conformance/corpus/expectations.ts";
import { updateAdler32 } from "../../../../../lib/format/checksums.ts";
import { DICTIONARY, FOO, noise, repeated } from "../../kit/samples.ts";
import {
  doubtful,
  forbidden,
  invalid,
  sweep,
  topic,
  valid,
  validOffWeb,
  variants,
} from "../../kit/topic.ts";
import { byteSwapped } from "../gzip/trailer.ts";

const COMPLIANCE = { section: "RFC 1950 2.3" };
const SIZE = DICTIONARY.length;
const ID = updateAdler32(DICTIONARY);
const LONG = noise(40_000);

const using = (dictionary: Uint8Array, ...blocks: Block[]) => deflate(blocks, { dictionary });

export const PHRASE = using(DICTIONARY, fixed([match(15, SIZE), " for ", match(15, 35)]));
/** Takes nothing from its dictionary, so only the header can tell that one is wrong. */
const UNUSED = using(DICTIONARY, fixed(["foo"]));

/** What holds in zlib and in raw data alike. */
const BODIES = [
  ["phrase", "Matches copy phrases from the dictionary.", PHRASE],
  ["unused", "The dictionary adds nothing to the data.", UNUSED],
  ["no-data", "A stream with a dictionary holds no data.", using(DICTIONARY, fixed())],
  ["one-byte", "The dictionary is a single byte.", using(bytesOf("x"), fixed([match(10, 1)]))],
  [
    "into-data",
    "A match starts in the dictionary and runs on into the data.",
    using(DICTIONARY, fixed(["abc", match(30, 8)])),
  ],
  [
    "after-blocks",
    "The dictionary is still there after other blocks.",
    using(DICTIONARY, stored("abc"), fixed(["d"]), dynamic([match(9, SIZE + 4)])),
  ],
  [
    "full-window",
    "A match reaches the first byte of a 32 KiB dictionary.",
    using(noise(32768), fixed([match(20, 32768)])),
  ],
  [
    "longer-than-window",
    "Only the last 32 KiB of a longer dictionary can be reached.",
    using(LONG, fixed([match(20, 32768), match(20, 40)])),
  ],
  [
    "nearly-out-of-reach",
    "After 32,760 bytes of data, the end of the dictionary is still in reach.",
    using(DICTIONARY, fixed(["a", ...matches(32_759, 1), match(12, 32768)])),
  ],
] as const;

const TOO_FAR = using(DICTIONARY, fixed(["a", match(3, SIZE + 2)]));
const WITHOUT = deflate([fixed([match(5, 5)])]);
const AFTER_PHRASE = { when: "before", options: { dictionary: DICTIONARY } } as const;

export const ZLIB_DICTIONARY = topic({
  area: "zlib",
  prefix: "zlib/dictionary",
  section: "RFC 1950 2.2",
}, [
  BODIES.map(([name, purpose, body]) => validOffWeb(name, purpose, zlib(body))),
  validOffWeb(
    "id-top-bit",
    "DICTID has its top bit set.",
    zlib(using(repeated("\xff", 20), fixed([match(5, 20)]))),
  ),
  validOffWeb(
    "every-header",
    "FDICT goes with every window size and FLEVEL.",
    range(8, 15).flatMap((windowBits) =>
      sweep(
        `CINFO ${windowBits - 8}, FLEVEL`,
        range(0, 3),
        (level) => zlib(PHRASE, { windowBits, level }),
      )
    ),
  ),
  validOffWeb(
    "check-31",
    "Where an FCHECK of 0 is right, which happens only with FDICT, so is one of 31.",
    variants({
      "CINFO 7": zlib(PHRASE, { windowBits: 15, level: 0, check: 31 }),
      "CINFO 6": zlib(PHRASE, { windowBits: 14, level: 2, check: 31 }),
    }),
  ),
  doubtful(
    "empty",
    "FDICT names a dictionary of no bytes.",
    zlib(using(bytesOf(), fixed(["foo"]))),
    { web: MUST_REJECT },
  ),
  doubtful("not-asked-for", "A dictionary is given for a stream without FDICT.", {
    ...zlib(FOO),
    dictionary: DICTIONARY,
  }),

  forbidden("missing", "FDICT is set and no dictionary is given, though the data needs none.", {
    ...zlib(UNUSED),
    dictionary: undefined,
  }, COMPLIANCE),
  forbidden(
    "missing-id-zero",
    "A DICTID of zero does not mean that there is no dictionary.",
    zlib(FOO, { dictionaryId: 0 }),
    COMPLIANCE,
  ),
  forbidden("missing-after-use", "The dictionary of an earlier call is not used again.", {
    ...zlib(PHRASE),
    dictionary: undefined,
    other: { ...AFTER_PHRASE, input: zlib(PHRASE).bytes },
  }, COMPLIANCE),
  forbidden(
    "flag-without-id",
    "FDICT is not ignored where DEFLATE data follows the header at once.",
    flip(zlib(FOO), 1, 0x9c ^ 0xbb),
    COMPLIANCE,
  ),
  forbidden("wrong", "The dictionary that is given is not the one that DICTID names.", {
    ...zlib(UNUSED),
    dictionary: bytesOf("another dictionary"),
  }, COMPLIANCE),
  forbidden(
    "wrong-id",
    "One byte of DICTID is wrong.",
    sweep("byte", range(0, 3), (byte) => flip(zlib(PHRASE), 2 + byte)),
    COMPLIANCE,
  ),
  forbidden(
    "little-endian-id",
    "DICTID has its bytes in the wrong order.",
    zlib(PHRASE, { dictionaryId: byteSwapped(ID) }),
    COMPLIANCE,
  ),
  forbidden(
    "id-of-window-only",
    "DICTID covers only the last 32 KiB of a longer dictionary.",
    zlib(using(LONG, fixed(["foo"])), { dictionaryId: updateAdler32(LONG.subarray(-32768)) }),
    COMPLIANCE,
  ),
  forbidden(
    "counted-in-adler32",
    "ADLER32 covers the dictionary as well as the data.",
    zlib(PHRASE, { adler: updateAdler32(PHRASE.data, ID) }),
    COMPLIANCE,
  ),
  forbidden(
    "wrong-check",
    "FCHECK is right only without FDICT.",
    zlib(PHRASE, { check: 0x1c }),
    COMPLIANCE,
  ),
  invalid(
    "cut-in-id",
    "The stream ends inside DICTID.",
    sweep("length", range(2, 5), (length) => cut(zlib(PHRASE), length)),
  ),
  invalid("one-past-start", "A match starts one byte before the dictionary.", zlib(TOO_FAR), {
    section: "RFC 1951 3.2.3",
  }),
  invalid(
    "used-without-flag",
    "A match copies from the dictionary that is given, but FDICT is not set.",
    zlib(PHRASE, { dictionaryId: null }),
  ),
]);

export const RAW_DICTIONARY = topic({
  area: "deflate",
  prefix: "raw/dictionary",
  section: "RFC 1951 3.2.3",
}, [
  BODIES.map(([name, purpose, body]) => valid(name, purpose, body)),
  invalid("one-past-start", "A match starts one byte before the dictionary.", TOO_FAR),
  invalid("missing-after-use", "The dictionary of an earlier call is not used again.", {
    ...WITHOUT,
    other: { ...AFTER_PHRASE, input: PHRASE.bytes },
  }),
]);
