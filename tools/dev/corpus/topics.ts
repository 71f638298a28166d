// Every topic. The corpus keeps this order within each area.
import type { Topic } from "./kit/topic.ts";
import { BLOCKS, STORED } from "./cases/deflate/blocks.ts";
import { CODE_LENGTH_CODE, COUNTS, RUNS } from "./cases/deflate/code_lengths.ts";
import { CODES, ODD_CODES } from "./cases/deflate/codes.ts";
import { FAST_LOOPS, GZIP_FAST_LOOPS, RAW_FAST_LOOPS } from "./cases/deflate/fast_loops.ts";
import { TABLES } from "./cases/deflate/tables.ts";
import { WIDEST_SYMBOLS } from "./cases/deflate/widest_symbols.ts";
import { OVERLAPS, WINDOW_EDGE } from "./cases/deflate/matches.ts";
import { DISTANCES, LENGTHS, LITERALS } from "./cases/deflate/symbols.ts";
import { ENCODED_DATA, ENCODED_FRAMES } from "./cases/encoders/data.ts";
import { CHUNK_EDGES, DICTIONARY_LIMITS, MACHINERY } from "./cases/encoders/machinery.ts";
import { DICTIONARIES, LEVEL, WINDOW } from "./cases/encoders/options.ts";
import { ENCODER_STREAMS, FLUSHES } from "./cases/encoders/streams.ts";
import { COMMENT, EXTRA, NAME } from "./cases/gzip/optional_fields.ts";
import { GZIP_PLATFORMS, ZLIB_PLATFORMS } from "./cases/gzip/platforms.ts";
import { CRC32, GZIP_TRAILER, ISIZE } from "./cases/gzip/trailer.ts";
import { ADLER32_FAULTS, ADLER32_SUMS, ZLIB_TRAILER } from "./cases/zlib/adler32.ts";
import { RAW_DICTIONARY, ZLIB_DICTIONARY } from "./cases/zlib/dictionary.ts";
import { ZLIB_HEADER, ZLIB_WINDOW } from "./cases/zlib/header.ts";
import afterEnd from "./cases/after_end.ts";
import encodedHeader from "./cases/encoders/header.ts";
import gzipHeader from "./cases/gzip/header.ts";
import headerCrc from "./cases/gzip/header_crc.ts";
import laterMember from "./cases/gzip/later_member.ts";
import members from "./cases/gzip/members.ts";
import huge from "./cases/huge.ts";
import { producerTopics } from "./producers/producers.ts";
import sizes from "./cases/sizes.ts";
import stepFinish from "./cases/steps/finish.ts";
import stepFlush from "./cases/steps/flush.ts";
import stepOptions from "./cases/steps/options.ts";
import stepReports from "./cases/steps/reports.ts";
import stepReset from "./cases/steps/reset.ts";
import stepRoom from "./cases/steps/room.ts";
import chunks from "./cases/streams/chunks.ts";
import isolation from "./cases/streams/isolation.ts";
import truncation from "./cases/truncation.ts";
import views from "./cases/views.ts";

export const TOPICS: Topic[] = [
  [gzipHeader, NAME, COMMENT, EXTRA, headerCrc, GZIP_PLATFORMS, ZLIB_PLATFORMS],
  [ZLIB_HEADER, ZLIB_WINDOW, ADLER32_SUMS, ZLIB_DICTIONARY],
  [BLOCKS, STORED, LITERALS, LENGTHS, DISTANCES, OVERLAPS, WINDOW_EDGE],
  [CODES, ODD_CODES, COUNTS, RUNS, CODE_LENGTH_CODE, RAW_DICTIONARY, ...truncation],
  [TABLES, FAST_LOOPS, WIDEST_SYMBOLS, RAW_FAST_LOOPS, GZIP_FAST_LOOPS],
  [CRC32, ISIZE, GZIP_TRAILER, ADLER32_FAULTS, ZLIB_TRAILER],
  [members, laterMember, ...afterEnd, ...sizes, ...chunks, ...views, ...isolation],
  [ENCODED_DATA, ...ENCODED_FRAMES, LEVEL, WINDOW, DICTIONARIES, encodedHeader],
  [ENCODER_STREAMS, FLUSHES, MACHINERY, CHUNK_EDGES, DICTIONARY_LIMITS],
  [...producerTopics(), ...huge],
  [...stepRoom, ...stepFinish, stepFlush, ...stepReset, ...stepReports, ...stepOptions],
].flat();
