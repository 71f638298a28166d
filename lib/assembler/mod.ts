/**
 * Writes gzip, zlib and DEFLATE bit by bit, valid or not, from a description such as
 * `gzip(deflate([stored("ab"), fixed(["c", match(6, 3)])]), { name: "abc.txt" })`.
 *
 * @module
 */
export { balanced, completed, ladder, type Lengths, uniform } from "./codes.ts";
export {
  type Block,
  CODE_LENGTH_ORDER,
  deflate,
  dynamic,
  type DynamicOptions,
  fixed,
  noRuns,
  repeat,
  REPEATS,
  shortRuns,
  stored,
} from "./deflate.ts";
export {
  frame,
  gzip,
  type GzipFields,
  gzipHeader,
  gzipTrailer,
  subfield,
  zlib,
  type ZlibFields,
  zlibHeader,
} from "./framing.ts";
export { bytesOf, type Content, cut, flip, join, range, type Stream, times } from "./stream.ts";
export {
  DISTANCE_SPANS,
  END_OF_BLOCK,
  LENGTH_SPANS,
  match,
  matches,
  type Step,
  type Token,
} from "./symbols.ts";
