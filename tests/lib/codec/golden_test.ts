// Pins "the same bytes everywhere". A deliberate change of the default engine's bytes updates its
// digests and goes into the changelog. The digests of pako never change.
import { assertEquals } from "@std/assert";
import { compress } from "../../../codec.ts";
import { concatBytes } from "../../../lib/format/bytes.ts";
import { engineTest, MIB, sampleData, toHex } from "../../support/codec.ts";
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
};

async function digestOf(bytes: Uint8Array<ArrayBuffer>) {
  const sha256 = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return `${bytes.length} ${toHex(sha256.subarray(0, 8))}`;
}

for (const name of ["short", "text", "mixed"] as const) {
  engineTest(`compress writes the pinned bytes for ${name} input at each level`, async (engine) => {
    const input = INPUTS[name]();
    const found = [];
    for (let level = 0; level <= 9; level++) {
      found.push(await digestOf(compress(input, { engine, level })));
    }
    assertEquals(found, digests[engine][name]);
  });
}
