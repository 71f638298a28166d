import type { Format } from "../format/format.ts";
import { gzip } from "./gzip.ts";
import type { Stream } from "./stream.ts";
import { zlib } from "./zlib.ts";

/** The raw stream `body` in `format`, with the plainest header. */
export function frame(body: Stream, format: Format): Stream {
  return format === "gzip" ? gzip(body) : format === "zlib" ? zlib(body) : body;
}
