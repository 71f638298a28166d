// Input that is part of a larger buffer. Every case also checks that its input is left unchanged.
import { CONTRACT } from "../../../../lib/conformance/corpus/basis.ts";
import {
  bytesOf,
  cut,
  deflate,
  fixed,
  frame,
  gzip,
  join,
  match,
  range,
  stored,
  subfield,
  zlib,
} from "../../../../lib/assembler/mod.ts";
import {
  MAY_ACCEPT_OR_REJECT,
  SHOULD_ACCEPT,
} from "../../../../lib/conformance/corpus/expectations.ts";
import { FORMATS } from "../../../../lib/format/format.ts";
import { DICTIONARY, FOO, literals, MIXED, noise, NOTHING, prose } from "../kit/samples.ts";
import {
  always,
  doubtful,
  encodes,
  ENDING,
  invalid,
  sweep,
  topic,
  valid,
  validOffWeb,
} from "../kit/topic.ts";
import { ALL_FIELDS } from "./gzip/header.ts";
import { PHRASE } from "./zlib/dictionary.ts";

const view = { before: noise(13, 9), after: noise(19, 10) };
const atOffset = (offset: number) => ({ ...view, before: noise(offset, 9) });
const BUFFERS = ["shared", "resizable"] as const;
/** The Streams Standard advises that a writer may reuse a chunk once its write has resolved. */
const REUSE = { ...always(SHOULD_ACCEPT), section: CONTRACT.reusedChunks };

const PARTICULAR = {
  gzip: [
    valid("all-fields", "The fields of a header are found from the start of the view.", {
      ...gzip(MIXED, ALL_FIELDS),
      view,
    }),
    validOffWeb("members", "A later member is found from the start of the view.", {
      ...join([gzip(MIXED), gzip(FOO)]),
      view,
    }, { section: ENDING.gzip }),
    valid(
      "header-chunks-overwritten",
      "The parts of a header are not kept in chunks that the writer reuses.",
      { ...gzip(FOO, ALL_FIELDS), chunks: [3], overwrite: true },
      REUSE,
    ),
    encodes("encode-extra", "The extra field for a header is a view.", {
      data: prose(50),
      options: { header: { extra: subfield("Fc", "data") } },
      view,
    }),
  ],
  zlib: [
    validOffWeb("dictionary", "The dictionary is a view too.", { ...zlib(PHRASE), view }),
    encodes("encode-dictionary", "An encoder's dictionary is a view too.", {
      data: bytesOf(view.before, DICTIONARY, view.after),
      dictionary: DICTIONARY,
      view,
    }),
  ],
  raw: [
    valid("dictionary", "The dictionary is a view too.", { ...PHRASE, view }),
    encodes("encode-dictionary", "An encoder's dictionary is a view too.", {
      data: bytesOf(view.before, DICTIONARY, view.after),
      dictionary: DICTIONARY,
      view,
    }),
  ],
};

export default FORMATS.map((format) => {
  const stream = frame(MIXED, format);
  const decoy = frame(literals("decoy"), format).bytes;
  const long = frame(deflate([stored(noise(40_000)), fixed([match(100, 30_000)])]), format);
  return topic(
    { area: "typed arrays", prefix: `${format}/view`, section: CONTRACT.views },
    [
      valid(
        "every-offset",
        "The input is a view inside junk, at each alignment.",
        sweep("offset", range(1, 8), (offset) => ({ ...stream, view: atOffset(offset) })),
      ),
      valid(
        "start-of-buffer",
        "The view starts with its buffer, and another stream follows it there.",
        { ...stream, view: { before: "", after: decoy } },
      ),
      valid(
        "end-of-buffer",
        "The view ends with its buffer, and another stream comes before it there.",
        { ...stream, view: { before: decoy, after: "" } },
      ),
      valid(
        "long-stored-block",
        "Stored bytes are copied from the view, not from the start of its buffer.",
        { ...long, view },
      ),
      valid("no-data", "A stream that holds no data is a view inside junk.", {
        ...frame(NOTHING, format),
        view,
      }),
      invalid(
        "rest-outside",
        "The view is cut short, and the rest of the stream follows it in the buffer.",
        sweep(
          "missing",
          [1, 12],
          (missing) => ({
            ...cut(stream, -missing),
            view: { before: "", after: stream.bytes.slice(-missing) },
          }),
        ),
        { section: ENDING[format] },
      ),
      valid(
        "chunks",
        "Each chunk is a view inside junk.",
        sweep("size", [1, 5, 32], (size) => ({ ...stream, chunks: [size, 0], view })),
      ),
      valid("chunks-overwritten", "Each chunk is overwritten once its write has resolved.", [
        ...sweep("size", [1, 7, 1000], (size) => ({ ...stream, chunks: [size], overwrite: true })),
        { ...long, name: "long", chunks: [9000], overwrite: true },
      ], REUSE),
      doubtful(
        "unusual-buffer",
        "The view is of a shared or a resizable buffer, which web APIs refuse.",
        sweep("buffer", BUFFERS, (buffer) => ({ ...stream, view: { ...view, buffer } })),
      ),

      encodes(
        "encode-every-offset",
        "The data to encode is a view inside junk, at each alignment.",
        sweep("offset", range(0, 8), (offset) => ({ data: prose(301), view: atOffset(offset) })),
      ),
      encodes("encode-incompressible", "Bytes that end up stored are copied from the view.", {
        data: noise(5000),
        view,
      }),
      encodes(
        "encode-like-surroundings",
        "No match reaches into equal bytes before or after the view.",
        {
          data: bytesOf("ab".repeat(20)),
          view: { before: bytesOf("ab".repeat(20)), after: bytesOf("ab".repeat(20)) },
        },
      ),
      encodes(
        "encode-empty",
        "An empty view of a buffer that is not empty gives a stream of no data.",
        { data: "", view },
      ),
      encodes("encode-chunks", "Each chunk to encode is a view inside junk.", {
        data: prose(1000),
        chunks: [1, 0, 99],
        view,
      }),
      encodes(
        "encode-chunks-overwritten",
        "Each chunk to encode is overwritten once its write has resolved.",
        sweep(
          "size",
          [100, 20_000],
          (size) => ({ data: prose(3 * size), chunks: [size], overwrite: true }),
        ),
        REUSE,
      ),
      encodes(
        "encode-unusual-buffer",
        "The data to encode is in a shared or a resizable buffer.",
        sweep("buffer", BUFFERS, (buffer) => ({ data: prose(300), view: { ...view, buffer } })),
        always(MAY_ACCEPT_OR_REJECT),
      ),
      PARTICULAR[format],
    ],
  );
});
