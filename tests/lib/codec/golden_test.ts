// Pins "the same bytes everywhere". A deliberate change of the default engine's bytes updates its
// digests and goes into the changelog. The digests of pako never change.
import { assertEquals } from "@std/assert";
import { compress, type CompressOptions, Compressor } from "../../../codec.ts";
import { concatBytes } from "../../../lib/format/bytes.ts";
import { chunksOf, engineTest, MIB, sampleData, toHex } from "../../support/codec.ts";
import digests from "./golden_digests.json" with { type: "json" };

// The Wasm engine's segments are just under 1 MiB, so each long input spans three.
const INPUTS = {
  short: () => sampleData("json", 700),
  text: () => concatBytes([sampleData("prose", MIB), sampleData("source", MIB + 999)]),
  mixed: () =>
    concatBytes([
      sampleData("binary", MIB / 2),
      new Uint8Array(MIB),
      sampleData("random", MIB / 4),
      sampleData("json", MIB / 2),
    ]),
  messages: () => chunksOf(sampleData("json", 90_000), 150),
};

/** A list is written with a flush after each of its parts. */
function encode(input: Uint8Array | Uint8Array[], options: CompressOptions) {
  if (!Array.isArray(input)) return compress(input, options);
  const compressor = new Compressor(options);
  const pieces = input.flatMap((message) => [compressor.push(message), compressor.flush()]);
  return concatBytes([...pieces, compressor.finish()]);
}

async function digestOf(bytes: Uint8Array<ArrayBuffer>) {
  const sha256 = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return `${bytes.length} ${toHex(sha256.subarray(0, 8))}`;
}

for (const name of ["short", "text", "mixed", "messages"] as const) {
  engineTest(`compress writes the pinned bytes for ${name} input at each level`, async (engine) => {
    const input = INPUTS[name]();
    const found = [];
    for (let level = 0; level <= 9; level++) {
      found.push(await digestOf(encode(input, { engine, level })));
    }
    assertEquals(found, digests[engine][name]);
  });
}
