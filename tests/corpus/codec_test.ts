import { assertEquals } from "@std/assert";
import {
  compress,
  CompressStream,
  decompress,
  DecompressStream,
  runConformance,
} from "../../mod.ts";
import { SOUND } from "../support/grading.ts";

const LACKING =
  /^(room|reset|resume|bound|window|headerRoom|setLevel|setStrategy|memLevel|strategy)\b/;

for (const engine of ["auto", "pako"] as const) {
  Deno.test(`the ${engine} engine passes the whole corpus, one-shot and as streams`, async () => {
    const { results } = await runConformance({
      ...SOUND,
      decompress: (data, options) => decompress(data, { ...options, engine }),
      compress: (data, options) => compress(data, { ...options, engine }),
      decompressStream: (options) => new DecompressStream({ ...options, engine }),
      compressStream: (options) => new CompressStream({ ...options, engine }),
    });
    assertEquals(results.filter(({ outcome }) => outcome === "fail"), []);
    // It skips only what its API lacks.
    const lacks = new Set(results.flatMap(({ lacks }) => lacks?.anyOf ?? []));
    assertEquals([...lacks].filter((word) => !LACKING.test(word)), []);
  });
}
