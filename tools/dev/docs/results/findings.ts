// The faults of real codecs in words. Before one is added here, it is reproduced without
// the runner: write its input with --save-failures, and give that to the implementation itself.
import type { Reason } from "../../../../lib/conformance/report.ts";

export interface Finding {
  reason: Reason | "any";
  /** A filter on case ids. A failure belongs to the first finding that fits it. */
  cases: string[];
  text: string;
}

function finding(reason: Finding["reason"]): (text: string, ...cases: string[]) => Finding {
  return (text: string, ...cases: string[]): Finding => ({ reason, cases, text });
}

const accepts = finding("accepted_invalid");
const rejects = finding("rejected_valid");
const garbles = finding("wrong_output");
const fails = finding("any");

const RESERVED_BITS = accepts("Ignores the reserved bits of FLG.", "gzip/*/reserved-bit*");
const HEADER_CRC = accepts(
  "Does not check the header CRC, which RFC 1952 lets a decoder skip.",
  "gzip/header-crc",
  "*/wrong-header-crc*",
);
const BEFORE_START = accepts(
  "Decodes a match that reaches before the start of the data.",
  "deflate/window",
  ...["*/*before-start*", "*/long-block/into-previous-member"],
  ...["*/step-reset/decode-old-window", "*/step-errors/invalid-data"],
);
const COPY_FIRST = accepts(
  "Accepts code lengths that open with a repeat of nothing.",
  "deflate/runs/copy-first*",
);
const BAD_LATER_HEADER = accepts(
  "Takes a later member with a bad or cut header for trailing junk, and drops it without a word.",
  "gzip/later-member",
);
const RESET_AT_LEVEL_1 = garbles(
  "At level 1, a reset in the middle of a stream leaves a block open, so the next stream is " +
    "invalid. Give 300 bytes, reset, and finish with `a`: it writes `80 25 02 00` for `4b 04 00`.",
  "deflate/step-reset/encode-levels",
);
const JOINED_BY_TOOLS = ["gzip/producer/gzip-appended", "gzip/producer/bgzip-blocks"];
const SEVERAL_MEMBERS = accepts(
  "Decodes several gzip members, as RFC 1952 asks and the web standard forbids.",
  "gzip/members",
  "gzip/stream/*member*",
  "gzip/view/members",
  "gzip/long-block/then-member",
  ...JOINED_BY_TOOLS,
);
const TRUNCATION = [
  ...["*/truncated", "*/trailer", "*/empty", "*/view/rest-outside"],
  ...["*/stream/*truncated*", "*/only-empty-chunks", "*/cut-in-*", "*/long-block/cut"],
];

/** Libraries that are no built-in targets. `build:results` takes the path of each as a flag. */
export const LIBRARIES = ["zlib-ng", "zlib-rs"];

/** By the name of the target, with silent wrong output first. */
export const FINDINGS: Record<string, Finding[]> = {
  pako: [
    fails(
      "Given an empty `extra`, `Deflate` sets FEXTRA and writes no XLEN, so the member is invalid.",
      "gzip/encode-header/extra-empty",
    ),
  ],
  fflate: [
    garbles(
      "`gunzipSync` takes the size of the output from the last four bytes of the input, so several " +
        "members, or bytes after the end, give wrong data with no error.",
      ...["gzip/members", "gzip/later-member", "gzip/after-end", "gzip/view/members"],
      "gzip/long-block/then-member",
      ...JOINED_BY_TOOLS,
    ),
    garbles(
      "Writes an invalid member if the name has U+0000 or a character such as U+0100.",
      "gzip/encode-header/name-*",
    ),
    garbles("Loses data in one very long block, with no error.", "deflate/size/long-*"),
    rejects("Its streams keep a chunk that the caller reuses after `push`.", "*-overwritten"),
    RESERVED_BITS,
    HEADER_CRC,
    accepts("Accepts truncated input.", ...TRUNCATION),
    accepts(
      "Checks none of CRC-32, ISIZE, Adler-32 and DICTID.",
      ...["gzip/crc32", "gzip/isize", "zlib/adler32", "zlib/dictionary"],
      ...["*/*/*crc32*", "*/*/*isize*", "*/*/*adler32*", "*/*/*trailer*"],
    ),
    accepts(
      "`gunzipSync` does not look at a later member, so misses its faults.",
      "*/later-member",
      "*/into-previous-member",
    ),
    accepts(
      "Accepts invalid DEFLATE data, such as over-subscribed codes, reserved symbols and a wrong " +
        "NLEN.",
      "deflate",
      "*/wrong-complement*",
    ),
  ],
  "node:zlib": [
    RESET_AT_LEVEL_1,
    fails(
      "Ignores `dictionary` for raw DEFLATE: decoding throws, and encoding gains nothing.",
      "raw/*dictionary*",
      "deflate/encode-dictionary",
      "deflate/long-block/into-dictionary",
    ),
  ],
  CompressionStream: [
    rejects("Rejects a gzip name or comment of 70,000 bytes.", "gzip/*/very-long"),
    accepts("Accepts truncated zlib and raw input, even none at all.", ...TRUNCATION),
  ],
  "node-web": [
    fails(
      "Reads a chunk after its write has resolved, so a caller that reuses it gets wrong output " +
        "or an error.",
      "*-overwritten",
    ),
    SEVERAL_MEMBERS,
    accepts(
      "Ignores zeros after a gzip member, and any bytes after a zlib or raw stream.",
      ...["*/after-end", "*/padding-*", "*-in-next-chunk"],
    ),
  ],
  "bun-web": [SEVERAL_MEMBERS],
  "zlib-ng": [RESET_AT_LEVEL_1],
  "zlib-rs": [
    RESET_AT_LEVEL_1,
    garbles(
      "In little room, a gzip name or comment that overflows the pending buffer starts over. With " +
        "memory level 1, a name of 600 bytes and 100 bytes of room, `deflate` never ends.",
      "gzip/step-room/encode-header-little-memory",
    ),
  ],
  go: [
    garbles(
      "Writes the dictionary into the output if the first block is stored. With the dictionary " +
        "`the ferry`, 1,000 bytes of noise come back as 1,009.",
      "deflate/encode-dictionary",
    ),
    RESERVED_BITS,
    rejects(
      "Rejects a gzip name or comment of 512 bytes or more, by design.",
      ...["gzip/name", "gzip/comment", "gzip/extra/with-long-texts", "gzip/*/*long-fields"],
      "gzip/members/shrinking-fields",
    ),
  ],
  rust: [
    garbles(
      "Writes an invalid member if the extra field has more than 65,535 bytes.",
      "gzip/encode-header/extra-too-long",
    ),
    rejects(
      "Rejects a gzip header with a right header CRC.",
      ...["gzip/header", "gzip/header-crc", "gzip/members", "gzip/empty/with-fields"],
      ...["gzip/stream", "gzip/view"],
    ),
    RESERVED_BITS,
    BEFORE_START,
    accepts("Accepts more than 286 literal and length codes.", "deflate/counts/hlit-*"),
  ],
  python: [
    garbles("Writes an invalid member if the name has U+0000.", "gzip/*/name-with-zero"),
    RESERVED_BITS,
    HEADER_CRC,
  ],
  java: [
    fails(
      "`GZIPInputStream` looks for a later member only if `available()` says that bytes are " +
        "waiting. From a socket or a pipe it can drop members with no error.",
      "gzip/stream/*member*",
    ),
    RESERVED_BITS,
    BAD_LATER_HEADER,
  ],
  gzip: [
    accepts("Also takes `1f 9e`, the mark of an older format, for gzip.", "*/obsolete-id2"),
    BEFORE_START,
    COPY_FIRST,
  ],
  pigz: [BAD_LATER_HEADER, BEFORE_START],
  libdeflate: [
    HEADER_CRC,
    accepts(
      "Decodes some invalid DEFLATE data: length symbols 286 and 287, more than 286 codes, a run " +
        "past the last code length, and a distance that has no code.",
      ...["deflate/length", "deflate/counts", "deflate/runs", "deflate/code"],
      ...["deflate/long-block/symbol-*", "deflate/long-block/unused-distance-bit"],
    ),
  ],
  igzip: [RESERVED_BITS],
  busybox: [
    rejects("Rejects a long extra field, such as one of 32 KiB.", "gzip/extra"),
    rejects(
      "Decodes some valid codes of 15 bits wrongly, and then reports a CRC error.",
      "deflate/code",
      "*/long-block",
    ),
    RESERVED_BITS,
    HEADER_CRC,
    BEFORE_START,
    COPY_FIRST,
    accepts(
      "Complains of a wrong ISIZE in an earlier member, but exits with status 0.",
      "*/hides-wrong-isize",
    ),
  ],
};
