// Every topic. The corpus keeps this order within each area.
import type { Topic } from "../topic.ts";
import { BLOCKS, STORED } from "./deflate/blocks.ts";
import { CODE_LENGTH_CODE, COUNTS, RUNS } from "./deflate/code_lengths.ts";
import { CODES, ODD_CODES } from "./deflate/codes.ts";
import { OVERLAPS, WINDOW_EDGE } from "./deflate/matches.ts";
import { DISTANCES, LENGTHS, LITERALS } from "./deflate/symbols.ts";
import { ENCODED_DATA, ENCODED_FRAMES } from "./encoders/data.ts";
import { DICTIONARIES, LEVEL, WINDOW } from "./encoders/options.ts";
import { ENCODER_STREAMS, FLUSHES } from "./encoders/streams.ts";
import { COMMENT, EXTRA, NAME } from "./gzip/optional_fields.ts";
import { GZIP_PLATFORMS, ZLIB_PLATFORMS } from "./gzip/platforms.ts";
import { CRC32, GZIP_TRAILER, ISIZE } from "./gzip/trailer.ts";
import { ADLER32_FAULTS, ADLER32_SUMS, ZLIB_TRAILER } from "./zlib/adler32.ts";
import { RAW_DICTIONARY, ZLIB_DICTIONARY } from "./zlib/dictionary.ts";
import { ZLIB_HEADER, ZLIB_WINDOW } from "./zlib/header.ts";
import afterEnd from "./after_end.ts";
import encodedHeader from "./encoders/header.ts";
import gzipHeader from "./gzip/header.ts";
import headerCrc from "./gzip/header_crc.ts";
import laterMember from "./gzip/later_member.ts";
import members from "./gzip/members.ts";
import huge from "./huge.ts";
import producers from "./producers.ts";
import sizes from "./sizes.ts";
import chunks from "./streams/chunks.ts";
import isolation from "./streams/isolation.ts";
import truncation from "./truncation.ts";
import views from "./views.ts";

export const TOPICS: Topic[] = [
  [gzipHeader, NAME, COMMENT, EXTRA, headerCrc, GZIP_PLATFORMS, ZLIB_PLATFORMS],
  [ZLIB_HEADER, ZLIB_WINDOW, ADLER32_SUMS, ZLIB_DICTIONARY],
  [BLOCKS, STORED, LITERALS, LENGTHS, DISTANCES, OVERLAPS, WINDOW_EDGE],
  [CODES, ODD_CODES, COUNTS, RUNS, CODE_LENGTH_CODE, RAW_DICTIONARY, ...truncation],
  [CRC32, ISIZE, GZIP_TRAILER, ADLER32_FAULTS, ZLIB_TRAILER],
  [members, laterMember, ...afterEnd, ...sizes, ...chunks, ...views, ...isolation],
  [ENCODED_DATA, ...ENCODED_FRAMES, LEVEL, WINDOW, DICTIONARIES, encodedHeader],
  [ENCODER_STREAMS, FLUSHES, ...producers, ...huge],
].flat();
