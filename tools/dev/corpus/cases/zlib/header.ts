import {
  bytesOf,
  deflate,
  fixed,
  gzip,
  match,
  matches,
  range,
  stored,
  zlib,
  zlibHeader,
} from "../../../../../lib/assembler/mod.ts";
import { FOO, MIXED, noise } from "../../kit/samples.ts";
import { doubtful, forbidden, sweep, topic, valid } from "../../kit/topic.ts";

const COMPLIANCE = { section: "RFC 1950 2.3" };
const WINDOW_BITS = range(8, 15);
const RIGHT_CHECK = zlibHeader()[1] & 31;

const SETTINGS = WINDOW_BITS.flatMap((windowBits) =>
  range(0, 3).map((level) => ({ windowBits, level }))
);

const reaching = (distance: number, windowBits: number) =>
  zlib(deflate([stored(noise(distance)), fixed([match(10, distance)])]), { windowBits });
const withMethod = (method: number) => zlib(FOO, { method });
const named = (settings: typeof SETTINGS[number]) => ({
  ...zlib(FOO, settings),
  name: `CINFO ${settings.windowBits - 8}, FLEVEL ${settings.level}`,
});

export const ZLIB_HEADER = topic({ area: "zlib", prefix: "zlib/header", section: "RFC 1950 2.2" }, [
  valid("usual", "The header 78 9c declares a 32 KiB window and the default level.", zlib(MIXED)),
  valid(
    "every-valid",
    "Every window size goes with every FLEVEL.",
    SETTINGS.map(named),
  ),
  valid(
    "level-misleading",
    "FLEVEL claims the best compression for data that is stored.",
    zlib(deflate([stored("foo")]), { level: 3 }),
    COMPLIANCE,
  ),

  forbidden(
    "wrong-check",
    "FCHECK does not make the header a multiple of 31.",
    sweep(
      "FCHECK",
      range(0, 31).filter((check) => check !== RIGHT_CHECK),
      (check) => zlib(FOO, { check }),
    ),
    COMPLIANCE,
  ),
  forbidden(
    "wrong-check-small-window",
    "FCHECK is wrong under a CMF other than 0x78.",
    sweep(
      "windowBits",
      range(8, 14),
      (windowBits) => zlib(FOO, { windowBits, check: RIGHT_CHECK }),
    ),
    COMPLIANCE,
  ),
  forbidden(
    "method-below-8",
    "CM is below 8, under a right FCHECK.",
    sweep("CM", range(0, 7), withMethod),
    COMPLIANCE,
  ),
  forbidden(
    "method-above-8",
    "CM is from 9 to 14, under a right FCHECK.",
    sweep("CM", range(9, 14), withMethod),
    COMPLIANCE,
  ),
  forbidden("method-reserved", "CM is 15, which is reserved.", withMethod(15), COMPLIANCE),
  forbidden(
    "window-64-kib",
    "CINFO is 8, one more than is allowed.",
    zlib(FOO, { windowBits: 16 }),
    COMPLIANCE,
  ),
  forbidden(
    "window-larger",
    "CINFO is from 9 to 15.",
    sweep("CINFO", range(9, 15), (info) => zlib(FOO, { windowBits: info + 8 })),
    COMPLIANCE,
  ),
  forbidden("gzip-instead", "A gzip member is no zlib stream.", gzip(FOO), COMPLIANCE),
  forbidden("raw-instead", "Raw DEFLATE data is no zlib stream.", MIXED, COMPLIANCE),
  forbidden("text-instead", "Plain text is not passed through.", {
    bytes: bytesOf("This was never compressed.\n"),
    data: "",
  }, COMPLIANCE),
]);

export const ZLIB_WINDOW = topic({ area: "zlib", prefix: "zlib/window", section: "RFC 1950 2.2" }, [
  WINDOW_BITS.map((bits) =>
    valid(
      `edge-of-${2 ** bits}`,
      `A match reaches exactly as far as the ${2 ** bits} bytes that CINFO declares.`,
      reaching(2 ** bits, bits),
    )
  ),
  valid(
    "smaller-than-block",
    "A stored block is longer than the declared window.",
    zlib(deflate([stored(noise(5000))]), { windowBits: 8 }),
  ),
  valid(
    "smaller-than-match",
    "Matches are longer than the declared window, for many times its size.",
    zlib(deflate([stored(noise(251)), fixed(matches(100_000, 251))]), { windowBits: 8 }),
  ),
  doubtful(
    "one-past-edge",
    "A match reaches one byte past the declared window.",
    sweep("windowBits", range(8, 14), (bits) => reaching(2 ** bits + 1, bits)),
  ),
  doubtful(
    "far-past-edge",
    "A match reaches 32 KiB back under a declared window of 256 bytes.",
    reaching(32768, 8),
  ),
]);
