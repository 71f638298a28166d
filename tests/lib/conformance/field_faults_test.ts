// Faults that real codecs have shipped, each put into an otherwise sound one.
import { assertEquals } from "@std/assert";
import { deflate, fixed, frame, matches } from "../../../lib/assembler/mod.ts";
import { concatBytes, textToBytes } from "../../../lib/format/bytes.ts";
import {
  compress,
  CompressStream,
  type DecoderOptions,
  decompress,
  Decompressor,
  FlateError,
  type Implementation,
  inspect,
  members,
  readHeader,
} from "../../../mod.ts";
import { buffered, judged, SOUND } from "../../support/grading.ts";

type Parts = Partial<Implementation>;

/** A decoder that gives what it has so far where it should report a fault. */
function overlooking(isOverlooked: (error: FlateError) => boolean): Parts {
  return {
    decompress(data, options) {
      const decoder = new Decompressor(options);
      const pieces = [];
      try {
        for (const piece of decoder.push(data)) pieces.push(piece);
        decoder.finish();
      } catch (error) {
        if (!(error instanceof FlateError && isOverlooked(error))) throw error;
      }
      return concatBytes(pieces);
    },
  };
}

function refusing(isRefused: (header: ReturnType<typeof readHeader>) => boolean): Parts {
  return {
    decompress(data, options) {
      if (isRefused(readHeader(data))) throw new Error("Unsupported header");
      return decompress(data, options);
    },
  };
}

const lastIsize = (data: Uint8Array) =>
  new DataView(data.buffer, data.byteOffset).getUint32(data.length - 4, true);

function sizedByLastIsize(data: Uint8Array, options: DecoderOptions) {
  return decompress(data, options).slice(0, lastIsize(data));
}

function stoppingAtEmptyMember(data: Uint8Array, options: DecoderOptions) {
  const parts = Array.from(members(data, options), (member) => member.data);
  return concatBytes(parts.slice(0, parts.findIndex(({ length }) => length === 0)));
}

/** Ends early where a chunk ends with a member. */
function endingWithChunk(options: DecoderOptions) {
  const chunks: Uint8Array[] = [];
  return buffered((data) => decompress(data, options), (chunk) => {
    if (chunks.length > 0 && !inspect(concatBytes(chunks)).fault) return chunk.subarray(0, 0);
    chunks.push(chunk.slice());
    return chunks.at(-1)!;
  });
}

function endingAtEmptyChunk(options: DecoderOptions) {
  let ended = false;
  return buffered(
    (data) => decompress(data, options),
    (chunk) => {
      ended ||= chunk.length === 0;
      return chunk.slice(0, ended ? 0 : undefined);
    },
  );
}

const reusedOutput = new Uint8Array(1 << 20);
let latestInput = reusedOutput;
const unchecked = overlooking(({ code }) => code === "bad_checksum");
const uncheckedEnd = overlooking(({ code }) => code === "truncated");

const FAULTS: [fault: string, id: string, reason: string, parts: Parts][] = [
  [
    "refuses an OS byte",
    "gzip/platform/windows",
    "rejected_valid",
    refusing(({ os }) => os === 10),
  ],
  ["converts text by the OS byte", "gzip/platform/every-defined-os", "wrong_output", {
    decompress: (data) => decompress(data).filter((byte) => data[9] !== 11 || byte !== 13),
  }],
  ["writes its own OS byte", "gzip/encode-header/os", "wrong_output", {
    compress: (data, options) => compress(data, { ...options, header: { os: 3 } }),
  }],
  ["reads one member", "gzip/members/two", "wrong_output", {
    decompress: (data) => decompress(data, { concatenated: false, trailing: "ignore" }),
  }],
  ["trusts the last ISIZE", "gzip/members/long-then-short", "wrong_output", {
    decompress: sizedByLastIsize,
  }],
  ["stops at an empty member", "gzip/members/empty-between", "wrong_output", {
    decompress: stoppingAtEmptyMember,
  }],
  ["stops where chunk and member end", "gzip/stream/cut-between-members", "wrong_output", {
    decompressStream: endingWithChunk,
  }],
  ["joins members on the web", "gzip/members/two", "accepted_invalid", {
    profile: "web",
    decompress,
  }],
  ["drops a second stream on the web", "zlib/after-end/second-stream", "accepted_invalid", {
    profile: "web",
    decompress: (data, options) => decompress(data, { ...options, trailing: "ignore" }),
  }],
  ["takes Adler-32 from the end", "zlib/after-end/right-adler32-after-wrong", "accepted_invalid", {
    decompress: (data) => decompress(concatBytes([data.subarray(0, -8), data.subarray(-4)])),
  }],
  ["reads padding as ISIZE", "gzip/after-end/zero-padding", "wrong_output", {
    decompress: sizedByLastIsize,
  }],
  ["takes cut gzip", "gzip/truncated/in-data", "accepted_invalid", uncheckedEnd],
  ["takes cut zlib", "zlib/truncated/in-data", "accepted_invalid", uncheckedEnd],
  ["takes cut raw data", "raw/truncated/in-data", "accepted_invalid", uncheckedEnd],
  ["skips CRC-32", "gzip/crc32/wrong-byte-3", "accepted_invalid", unchecked],
  ["skips ISIZE", "gzip/isize/wrong-byte-3", "accepted_invalid", unchecked],
  ["skips Adler-32", "zlib/adler32/wrong-byte-0", "accepted_invalid", unchecked],
  ["skips the header CRC", "gzip/header-crc/wrong-byte-0", "accepted_invalid", unchecked],
  ["ignores reserved flags", "gzip/header/reserved-bit-6", "accepted_invalid", {
    decompress: (data) => decompress(data.with(3, data[3] & 31)),
  }],
  [
    "reads XLEN as signed",
    "gzip/extra/length-top-bit",
    "rejected_valid",
    refusing(({ extra }) => extra!.length > 32767),
  ],
  [
    "limits the name",
    "gzip/name/very-long",
    "rejected_valid",
    refusing(({ name }) => name!.length > 65535),
  ],
  [
    "needs a name in UTF-8",
    "gzip/name/latin-1",
    "rejected_valid",
    refusing(({ nameBytes }) => !new TextDecoder("utf-8", { fatal: true }).decode(nameBytes)),
  ],
  ["writes a name in UTF-8", "gzip/encode-header/name-latin-1", "wrong_output", {
    compress(data, { header }) {
      const name = String.fromCharCode(...textToBytes(header!.name!));
      return compress(data, { header: { name } });
    },
  }],
  ["loses literals past 128 KiB", "deflate/size/long-literal-run", "wrong_output", {
    decompress: (data, options) => decompress(data, options).fill(0, 1 << 17),
  }],
  ["decodes without the dictionary", "raw/dictionary/phrase", "rejected_valid", {
    decompress: (data, { format }) => decompress(data, { format }),
  }],
  ["encodes without the dictionary", "deflate/encode-dictionary/has-effect", "wrong_output", {
    formats: ["raw"],
    compress: (data, { format }) => compress(data, { format }),
  }],
  [
    "knows zlib by 0x78",
    "zlib/window/edge-of-512",
    "rejected_valid",
    refusing(({ windowBits }) => windowBits !== 15),
  ],
  ["wants the header in one chunk", "zlib/stream/cut-in-header", "rejected_valid", {
    decompressStream: () => buffered(decompress, (chunk) => (readHeader(chunk), chunk)),
  }],
  ["does not flush", "deflate/encode-flush/two-messages", "wrong_output", {
    compressStream: ({ format }) => new CompressStream({ format }),
  }],
  ["matches before the start", "deflate/encode-stream/opening-zeros", "wrong_output", {
    compressStream: ({ format }) =>
      buffered((data) => frame(deflate([fixed([...matches(3, 1), data.slice(3)])]), format).bytes),
  }],
  ["limits the output", "gzip/size/past-16-mib", "rejected_valid", {
    decompress: (data) => decompress(data, { maxOutputLength: 1 << 24 }),
  }],
  ["decodes the whole buffer", "gzip/view/end-of-buffer", "wrong_output", {
    decompress: (data) => decompress(data.buffer),
  }],
  ["encodes the whole buffer", "raw/view/encode-every-offset", "wrong_output", {
    compress: (data, options) => compress(data.buffer, options),
  }],
  ["keeps a chunk", "raw/view/encode-chunks-overwritten", "wrong_output", {
    compressStream: (options) => buffered((data) => compress(data, options), (chunk) => chunk),
  }],
  ["changes its input", "gzip/header/minimal", "wrong_output", {
    decompress: (data) => [decompress(data), data.fill(0)][0],
  }],
  ["reuses its output", "gzip/isolation/result-outlives-next-call", "wrong_output", {
    decompress(data) {
      const output = decompress(data);
      reusedOutput.set(output);
      return reusedOutput.subarray(0, output.length);
    },
  }],
  ["shares state between calls", "gzip/isolation/two-calls", "wrong_output", {
    async decompress(data) {
      latestInput = data;
      await Promise.resolve();
      return decompress(latestInput);
    },
  }],
  ["leaves a fixed margin for growth", "gzip/encode/long-noise", "wrong_output", {
    compress: (data) => compress(data).subarray(0, data.length + 100),
  }],
  ["writes a zero inside a comment", "gzip/encode-header/comment-unwritable", "wrong_output", {
    compress: (data) => compress(data, { header: { comment: "a b" } }).with(11, 0),
  }],
  ["writes nothing for no data", "deflate/encode/empty", "wrong_output", {
    compress: (data, options) => data.length > 0 ? compress(data, options) : data,
  }],
  ["ends at an empty chunk", "gzip/stream/empty-chunks", "rejected_valid", {
    decompressStream: endingAtEmptyChunk,
  }],
  ["guesses the format", "gzip/header/zlib-instead", "accepted_invalid", {
    decompress: (data) => decompress(data),
  }],
  ["passes other data through", "gzip/header/text-instead", "accepted_invalid", {
    decompress: (data) => data[0] === 0x1f ? decompress(data) : data,
  }],
];

for (const [fault, id, reason, parts] of FAULTS) {
  Deno.test(`${id} catches a codec that ${fault}`, async () => {
    const result = await judged(id, { supports: SOUND.supports, ...parts }, { timeout: 1000 });
    assertEquals([result.outcome, result.reason], ["fail", reason], result.detail);
  });
}

Deno.test("the faults that no specification forbids are recorded as notes", async () => {
  const dropsTheRest: Parts = {
    decompress: (data, options) => decompress(data, { ...options, trailing: "ignore" }),
  };
  for (const id of ["gzip/after-end/member-after-zeros", "raw/after-end/second-stream"]) {
    const { outcome, detail } = await judged(id, dropsTheRest);
    assertEquals([outcome, detail], ["note", "It stopped at the end"]);
  }
  const { outcome, detail } = await judged("raw/stream/piece-size", {
    decompressStream: (options) => buffered((data) => decompress(data, options)),
  });
  assertEquals([outcome, detail], ["note", "It gave pieces of at most 8 MiB"]);
});
