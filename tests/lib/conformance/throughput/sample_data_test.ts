import { assert, assertEquals } from "@std/assert";
import { deflateRawSync } from "node:zlib";
import { SAMPLE_KINDS, sampleData } from "../../../../lib/conformance/throughput/sample_data.ts";
import { crc32 } from "../../../../mod.ts";

const SIZE = 256 * 1024;

Deno.test("seeded data never changes, so that saved baselines stay comparable", () => {
  assertEquals(SAMPLE_KINDS.map((kind) => crc32(sampleData(kind, SIZE))), [
    0xa3550599,
    0xb27ed6c7,
    0x21ee71dd,
    0x8c743546,
    0x4665fad3,
    0x3d625a75,
  ]);
});

Deno.test("seeded data compresses about as well as real data of its kind", () => {
  const shares = {
    prose: [0.3, 0.42],
    source: [0.17, 0.28],
    json: [0.1, 0.22],
    binary: [0.38, 0.55],
    random: [1, 1.01],
    sparse: [0.003, 0.02],
  };
  for (const kind of SAMPLE_KINDS) {
    const share = deflateRawSync(sampleData(kind, SIZE)).length / SIZE;
    assert(shares[kind][0] <= share && share <= shares[kind][1], `${kind}: ${share}`);
  }
});
