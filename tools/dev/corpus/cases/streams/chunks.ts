// A decoder that is a stream must give the same result however its input is cut.
import { CONTRACT } from "../../../../../lib/conformance/corpus/basis.ts";
import {
  cut,
  deflate,
  dynamic,
  fixed,
  flip,
  frame,
  gzip,
  gzipHeader,
  join,
  ladder,
  match,
  matches,
  range,
  stored,
  type Stream,
  subfield,
  times,
  zlib,
} from "../../../../../lib/assembler/mod.ts";
import { MUST_REJECT, NOTED } from "../../../../../lib/conformance/corpus/expectations.ts";
import { type Format, FORMATS } from "../../../../../lib/format/format.ts";
import { TRAILER_LENGTH } from "../../../../../lib/format/framing.ts";
import { FOO, MIXED, noise, noiseFrom, NOTHING, repeated } from "../../kit/samples.ts";
import {
  always,
  continued,
  doubtful,
  ENDING,
  forbidden,
  invalid,
  LONG_TEXT,
  type Subject,
  sweep,
  topic,
  trailing,
  valid,
  validOffWeb,
  variants,
} from "../../kit/topic.ts";
import { followedBy, JUNK } from "../after_end.ts";
import { ALL_FIELDS } from "../gzip/header.ts";
import { patterned, swollen } from "../sizes.ts";
import { PHRASE } from "../zlib/dictionary.ts";

type Whole = Stream & Pick<Subject, "stopData">;

const inChunks = (stream: Whole, ...chunks: number[]): Subject => ({ ...stream, chunks });

/** Two chunks, cut at each offset from `first` to `last`. Negative ones count from the end. */
function cuts(stream: Whole, first = 1, last = -1): Subject[] {
  const { length } = stream.bytes;
  const [from, to] = [first, last].map((offset) => offset < 0 ? length + offset : offset);
  return sweep("cut at", range(from, to), (offset) => inChunks(stream, offset, length - offset));
}

const FAR = deflate([stored(noise(32768)), fixed([match(258, 32768), "a", match(257, 32767)])]);

function chunkCasesOf(format: Format) {
  const framed = (body: Stream) => frame(body, format);
  const stream = framed(MIXED);
  const { length } = stream.bytes;
  const dataEnd = length - TRAILER_LENGTH[format];
  const flushed = framed(deflate([fixed(["a short message"]), stored(), fixed()]));
  const flushedEnd = flushed.bytes.length - TRAILER_LENGTH[format] - NOTHING.bytes.length;
  return [
    valid(
      "cut-in-data",
      "The input is cut in two at each byte of three blocks.",
      cuts(stream, Math.max(1, dataEnd - MIXED.bytes.length), dataEnd - 1),
    ),
    valid("one-byte-chunks", "Each byte is a chunk of its own.", inChunks(stream, 1)),
    valid(
      "small-chunks",
      "All chunks have one small size.",
      sweep("size", [2, 3, 4, 5, 7, 8, 9, 16], (size) => inChunks(stream, size)),
    ),
    valid(
      "empty-chunks",
      "Empty chunks come first and between all others.",
      inChunks(stream, 0, 0, 3),
    ),
    valid(
      "empty-chunk-last",
      "An empty chunk after the end is not trailing data.",
      inChunks(stream, length, 0),
    ),
    valid(
      "no-data",
      "A stream that holds no data comes byte by byte.",
      inChunks(framed(NOTHING), 1),
    ),
    valid(
      "window-across-chunks",
      "Matches reach 32 KiB back, through many earlier chunks.",
      sweep("size", [1000, 16384, 32768], (size) => inChunks(framed(FAR), size)),
    ),
    valid(
      "uneven-chunks",
      "Tiny and large chunks take turns.",
      {
        ...framed(deflate([...times(3, stored(noise(50_000))), dynamic(matches(100_000, 32_749))])),
        // The packer would spell out the part of the noise that the matches copy.
        data: [
          { repeat: { random: 1, length: 50_000 }, length: 150_000 },
          { repeat: noiseFrom(50_000 - 32_749, 32_749), length: 100_000 },
        ],
        chunks: [1, 70_000, 2, 0, 333, 40_000],
      },
    ),
    valid(
      "swelling-chunks",
      "Each small chunk gives far more data than a buffer holds.",
      inChunks(framed(patterned(400_000)), 300),
    ),
    valid(
      "gives-on-arrival",
      "Flushed data is given before the rest of the input comes, or is held back.",
      inChunks(flushed, flushedEnd, 100),
      { ...always(NOTED), examine: "arrival" },
    ),
    invalid(
      "truncated-at-close",
      "Input that lacks its last byte is an error by the time that the stream closes.",
      variants({
        "one-byte chunks": inChunks(cut(stream, -1), 1),
        "an empty chunk last": inChunks(cut(stream, -1), length - 1, 0),
      }),
      { section: ENDING[format] },
    ),
    (format === "gzip" ? doubtful : invalid)(
      "only-empty-chunks",
      "The stream is closed after nothing but empty chunks.",
      inChunks(cut(framed(NOTHING), 0), 0, 0, 1),
      { web: MUST_REJECT, section: ENDING[format] },
    ),
    trailing(
      "junk-in-next-chunk",
      "Unrelated bytes follow the end in a chunk of their own.",
      variants({
        "at once": inChunks(followedBy(stream, JUNK), length),
        "after an empty chunk": inChunks(followedBy(stream, JUNK), length, 0, 1, 100),
      }),
      { section: ENDING[format] },
    ),
  ];
}

const MEMBERS = { section: "RFC 1952 2.2" };
const WITH_FIELDS = gzip(FOO, ALL_FIELDS);
const TWO_MEMBERS = join([gzip(MIXED), WITH_FIELDS]);
const FIRST_LENGTH = gzip(MIXED).bytes.length;
const HEADER_LENGTH = gzipHeader(ALL_FIELDS).length;

const secondStream = (format: Format) =>
  continued(
    "second-stream-in-next-chunk",
    "A second whole stream follows in a chunk of its own.",
    inChunks(
      followedBy(frame(MIXED, format), frame(FOO, format)),
      frame(MIXED, format).bytes.length,
    ),
    { section: ENDING[format] },
  );

const PARTICULAR = {
  gzip: [
    valid(
      "cut-in-header",
      "The input is cut in two at each byte of a header with every field.",
      cuts(WITH_FIELDS, 1, HEADER_LENGTH),
    ),
    valid(
      "cut-in-trailer",
      "The input is cut in two at each byte of the trailer.",
      cuts(gzip(MIXED), -8),
    ),
    valid(
      "fields-byte-by-byte",
      "A header with every field comes byte by byte.",
      inChunks(WITH_FIELDS, 1),
    ),
    valid(
      "long-fields",
      "Each optional field spans many chunks.",
      inChunks(
        gzip(FOO, {
          extra: subfield("Fc", noise(3000)),
          name: repeated("name", 400),
          comment: repeated("note", 400),
          headerCrc: true,
        }),
        101,
      ),
      LONG_TEXT,
    ),
    validOffWeb(
      "cut-between-members",
      "Two members are cut at each byte of the first trailer and the second header.",
      cuts(TWO_MEMBERS, FIRST_LENGTH - 8, FIRST_LENGTH + HEADER_LENGTH),
      MEMBERS,
    ),
    validOffWeb(
      "members-byte-by-byte",
      "Three members, one of them empty, come byte by byte.",
      inChunks(join([gzip(FOO), gzip(NOTHING), WITH_FIELDS]), 1),
      MEMBERS,
    ),
    validOffWeb(
      "member-per-chunk",
      "Each member is a chunk, with an empty chunk after it.",
      inChunks(join(times(5, gzip(FOO))), gzip(FOO).bytes.length, 0),
      MEMBERS,
    ),
    validOffWeb(
      "members-across-chunks",
      "The edges of 100 members fall at every place in a chunk.",
      inChunks(join(times(100, gzip(FOO))), 37),
      MEMBERS,
    ),
    forbidden(
      "reserved-bit-byte-by-byte",
      "A reserved flag is found in a header that comes byte by byte.",
      inChunks(gzip(FOO, { flags: 0x20 }), 1),
      { section: "RFC 1952 2.3.1.2" },
    ),
    forbidden(
      "wrong-id-byte-by-byte",
      "A wrong ID2 or CM is found in a header that comes byte by byte.",
      sweep("byte", [1, 2], (byte) => inChunks(flip(gzip(FOO), byte), 1)),
      { section: "RFC 1952 2.3.1.2" },
    ),
    invalid(
      "wrong-header-crc-cut",
      "A wrong header CRC is found wherever it is cut.",
      cuts(flip(WITH_FIELDS, HEADER_LENGTH - 1), HEADER_LENGTH - 3, HEADER_LENGTH),
      { section: "RFC 1952 2.3.1" },
    ),
    invalid(
      "wrong-crc32-cut",
      "A wrong CRC-32 is found wherever the trailer is cut.",
      cuts(flip(gzip(FOO), -6), -8),
      { section: "RFC 1952 2.3.1" },
    ),
    invalid(
      "wrong-isize-cut",
      "A wrong ISIZE is found wherever the trailer is cut.",
      cuts(flip(gzip(FOO), -3), -8),
      { section: "RFC 1952 2.3.1" },
    ),
    invalid(
      "later-member-truncated",
      "A second member that comes in its own chunk lacks its last byte.",
      inChunks(cut(TWO_MEMBERS, -1), FIRST_LENGTH),
      { section: "RFC 1952 2.3" },
    ),
    trailing(
      "padding-byte-by-byte",
      "Zeros follow the end byte by byte.",
      inChunks(followedBy(gzip(FOO), new Uint8Array(20)), 1),
      { section: "RFC 1952 2.2" },
    ),
  ],
  zlib: [
    valid(
      "cut-in-header",
      "The input is cut between CMF and FLG, under each window size.",
      sweep(
        "windowBits",
        range(8, 15),
        (windowBits) => inChunks(zlib(FOO, { windowBits }), 1, 100),
      ),
    ),
    valid(
      "cut-in-trailer",
      "The input is cut in two at each byte of ADLER32.",
      cuts(zlib(MIXED), -4),
    ),
    validOffWeb(
      "cut-with-dictionary",
      "A stream with a dictionary is cut in two at each byte.",
      cuts(zlib(PHRASE)),
      { section: "RFC 1950 2.2" },
    ),
    forbidden(
      "wrong-check-byte-by-byte",
      "A wrong FCHECK is found in a header that comes byte by byte.",
      inChunks(flip(zlib(FOO), 1), 1),
      { section: "RFC 1950 2.3" },
    ),
    forbidden(
      "wrong-adler32-cut",
      "A wrong Adler-32 is found wherever it is cut.",
      cuts(flip(zlib(FOO), -3), -4),
      { section: "RFC 1950 2.3" },
    ),
    secondStream("zlib"),
  ],
  raw: [
    valid(
      "cut-in-long-codes",
      "The input is cut in two at each byte of a block with codes of up to 15 bits.",
      cuts(deflate([dynamic(["onmlkjihgfedcba"], { literals: ladder([256, ...range(97, 111)]) })])),
    ),
    valid(
      "cut-in-extra-bits",
      "The input is cut in two at each byte of the longest and farthest matches.",
      cuts(FAR, -10),
    ),
    valid(
      "cut-in-sync-marker",
      "The input is cut in two at each byte of empty stored blocks.",
      cuts(deflate([fixed(["ab"]), stored(), stored(), fixed([match(3, 2)])])),
    ),
    valid(
      "dictionary-byte-by-byte",
      "A stream with a dictionary comes byte by byte.",
      inChunks(PHRASE, 1),
    ),
    valid(
      "piece-size",
      "One small chunk gives 4 MiB, in pieces whose size is recorded.",
      inChunks(swollen(4 * 2 ** 20), 65536),
      { ...always(NOTED), examine: "piece-size" },
    ),
    invalid(
      "wrong-complement-cut",
      "A wrong NLEN is found wherever the block is cut.",
      cuts(deflate([stored("foo", { complement: 0xfefc })]), 1, 5),
      { section: "RFC 1951 3.2.4" },
    ),
    invalid(
      "before-start-byte-by-byte",
      "A match that starts before the data is found when it comes byte by byte.",
      inChunks(deflate([fixed(["abc", match(3, 4)])]), 1),
      { section: "RFC 1951 3.2.3" },
    ),
    secondStream("raw"),
  ],
};

export default FORMATS.map((format) =>
  topic({ area: "streams", prefix: `${format}/stream`, section: CONTRACT.chunks }, [
    chunkCasesOf(format),
    PARTICULAR[format],
  ])
);
