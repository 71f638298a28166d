// An encoder that is a stream. It may buffer all that it likes, unless it is asked to flush.
import { API, CONTRACT } from "../../../../../lib/conformance/corpus/basis.ts";
import { bytesOf } from "../../../../../lib/assembler/mod.ts";
import { DICTIONARY, prose } from "../../kit/samples.ts";
import { encodes, sweep, topic } from "../../kit/topic.ts";
import { echo, MIXED_DATA, random, run, SWEPT } from "./data.ts";

const heading = { ...SWEPT, section: CONTRACT.chunks } as const;
const flush = "sync";

export const ENCODER_STREAMS = topic({ ...heading, prefix: "deflate/encode-stream" }, [
  encodes("no-chunks", "A stream that is closed at once still writes a whole stream.", {
    data: "",
    chunks: [1],
  }),
  encodes("only-empty-chunks", "Nothing but empty chunks gives a stream of no data.", {
    data: "",
    chunks: [0, 0, 1],
  }),
  encodes("empty-chunks", "Empty chunks before, between and after the others end nothing.", {
    data: prose(300),
    chunks: [0, 100, 0],
  }),
  encodes("one-byte-chunks", "Each byte is a chunk of its own.", { data: prose(300), chunks: [1] }),
  encodes("odd-chunks", "Chunks of odd sizes cut through matches and blocks.", {
    data: MIXED_DATA,
    chunks: [1, 2, 257, 4099, 3, 16_411],
  }),
  encodes(
    "chunks-of-window-size",
    "Chunks are as long as the window, or one byte longer.",
    sweep(
      "size",
      [32_768, 32_769],
      (size) => ({ data: { repeat: prose(4999), length: 98_304 }, chunks: [size] }),
    ),
  ),
  encodes("large-then-small", "A chunk larger than any buffer is followed by tiny ones.", {
    data: [{ repeat: random(9973), length: 140_000 }, prose(5)],
    chunks: [140_000, 1, 1, 1, 1, 1],
  }),
  encodes("run-across-chunks", "One run of a byte goes on through many chunks.", {
    data: run(10_000, "61"),
    chunks: [257],
  }),
  encodes(
    "opening-zeros",
    "Zeros in the first chunks do not match the empty window before them.",
    sweep(
      "size",
      [10, 1000, 9000],
      (size) => ({ data: [run(4 * size), prose(100)], chunks: [size] }),
    ),
    { section: "RFC 1951 3.2.3" },
  ),
  encodes("past-window-across-chunks", "A repeat in an earlier chunk lies just too far back.", {
    data: echo(32_769),
    chunks: [5000],
  }, { section: "RFC 1951 3.2.5" }),
  encodes("incompressible", "Noise comes in chunks that do not line up with stored blocks.", {
    data: random(70_000),
    chunks: [9973],
  }),
  encodes("level-0", "Chunks are stored at level 0.", {
    data: random(70_000),
    chunks: [1, 0, 66_000],
    options: { level: 0 },
  }),
  encodes("small-window", "A small window holds across chunks.", {
    data: [echo(513), prose(5000)],
    chunks: [300],
    options: { windowBits: 9 },
  }),
  encodes("dictionary", "The dictionary comes before the first chunk only.", {
    data: bytesOf(DICTIONARY, "; ", DICTIONARY),
    chunks: [0, 7],
    dictionary: DICTIONARY,
  }),
]);

export const FLUSHES = topic({
  ...heading,
  prefix: "deflate/encode-flush",
  section: API.flush,
}, [
  encodes("two-messages", "Each of two short messages can be read as soon as it is written.", {
    data: { text: "ping 1\nping 2\n" },
    chunks: [7],
    options: { flush },
  }),
  encodes("each-byte", "Every single byte is flushed.", {
    data: [prose(20), random(20)],
    chunks: [1],
    options: { flush },
  }),
  encodes("empty-chunks", "Flushing nothing leaves the stream valid.", {
    data: prose(60),
    chunks: [0, 30, 0, 0],
    options: { flush },
  }),
  encodes("no-data", "A stream that flushes is closed without data.", {
    data: "",
    chunks: [0, 1],
    options: { flush },
  }),
  encodes("long-run", "70,000 of one letter are flushed, and then the stream is finished.", {
    data: run(70_000, "61"),
    chunks: [70_000],
    options: { flush },
  }),
  encodes("large-chunks", "A flush gives all its output, also where that fills several buffers.", {
    data: [random(70_000), prose(10_000)],
    chunks: [70_000],
    options: { flush },
  }),
  encodes("matches-across", "Text goes on matching across many flushes.", {
    data: prose(6000),
    chunks: [211],
    options: { flush },
  }),
  encodes(
    "levels",
    "Flushing works when storing, and at the fastest and the slowest level.",
    sweep(
      "level",
      [0, 1, 9],
      (level) => ({ data: prose(400), chunks: [150], options: { flush, level } }),
    ),
  ),
]);
