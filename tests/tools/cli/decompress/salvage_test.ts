import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { bytesOf, times } from "../../../../lib/assembler/mod.ts";
import { Random } from "../../../../lib/conformance/random.ts";
import { sampleData } from "../../../../lib/conformance/throughput/sample_data.ts";
import { concatBytes } from "../../../../lib/format/bytes.ts";
import { compress, FlateError } from "../../../../mod.ts";
import type { Salvaged } from "../../../../tools/cli/common/convert_file.ts";
import { salvage } from "../../../../tools/cli/decompress/salvage.ts";
import { chunksOf } from "../../../support/codec.ts";
import { runCli, systemTest } from "../../../support/system.ts";

async function salvaged(input: Uint8Array, engine: "auto" | "pako" = "auto") {
  const report: Salvaged = { lost: [], verified: [], unverified: [] };
  const pieces = [];
  try {
    const chunks = ReadableStream.from(chunksOf(input, 70_001));
    for await (const piece of salvage(chunks, { engine }, report)) pieces.push(piece.slice());
  } catch (error) {
    assert(error instanceof FlateError, `${error}`);
  }
  const output = concatBytes(pieces);
  const sound = concatBytes(report.verified.map(({ start, end }) => output.subarray(start, end)));
  return { ...report, output, sound };
}

for (const engine of ["auto", "pako"] as const) {
  Deno.test(`every whole member is kept and verified, whatever the damage (${engine})`, async () => {
    const random = new Random(1);
    const text = sampleData("prose", 100_000);
    const damages = [
      (bytes: Uint8Array) => bytes.subarray(0, 1 + random.below(bytes.length - 9)),
      (bytes: Uint8Array) => bytes.with(-5, ~bytes.at(-5)!),
      (bytes: Uint8Array) => bytes.with(0, 0),
      (bytes: Uint8Array) => bytes.slice().fill(0xa5, 10, 10 + (bytes.length >> 1)),
    ];
    for (let round = 0; round < 25; round++) {
      const parts = Array.from({ length: 12 }, () => {
        const data = text.subarray(random.below(999)).subarray(
          0,
          1 + random.below(2 ** random.below(17)),
        );
        const gzip = compress(data, {
          level: random.pick([0, 6]),
          header: random.pick([{}, { name: "a" }]),
        });
        return random.below(3) ? { data, bytes: gzip } : { bytes: random.pick(damages)(gzip) };
      });
      const { sound, lost } = await salvaged(concatBytes(parts.map(({ bytes }) => bytes)), engine);
      assertEquals(sound, concatBytes(parts.flatMap(({ data }) => data ?? [])), `round ${round}`);
      assertEquals(
        lost.reduce((sum, { start, end }) => sum + end - start, 0),
        parts.reduce((sum, { data, bytes }) => sum + (data ? 0 : bytes.length), 0),
      );
    }
  });
}

Deno.test("a member is found after megabytes of false starts of every kind", async () => {
  const units = [
    "\x1f\x8b\x08",
    "\x1f\x8b\x08\x08",
    "\x1f\x8b\x08\0",
    "\x1f\x8b\x08\0\0\0\0\0\0\x03\0\xff\xff\0\0",
    // Each stored block leads to the next, to the end of the file.
    "\x1f\x8b\x08\0\0\0\0\0\0\x03\0\xfa\xff\x05\0",
    "\x1f\x8b\x08\0\0\0\0\0\0\x03\x03\0",
  ];
  for (const unit of units) {
    const input = bytesOf(compress("first "), times(60_000, unit).join(""), compress("last"));
    assertEquals((await salvaged(input)).sound, bytesOf("first last"), JSON.stringify(unit));
  }
});

Deno.test("a member longer than the search looks ahead is kept", async () => {
  const data = new Random(1).bytes(10 << 20);
  assertEquals((await salvaged(bytesOf("junk", compress(data, { level: 1 })))).sound, data);
});

Deno.test("gzip data inside a member with a wrong checksum is not decoded again", async () => {
  const outer = compress(compress("inner"), { level: 0 });
  const { output } = await salvaged(bytesOf(outer.with(-8, ~outer.at(-8)!), compress("next")));
  assertEquals(output, bytesOf(compress("inner"), "next"));
});

systemTest("--salvage reports the ranges, keeps the input and exits with 1", async (cwd) => {
  const [one, two, three] = ["one", "two", "three"].map((text) => compress(text));
  Deno.writeFileSync(`${cwd}/a.gz`, bytesOf(one, two.with(-1, 1), three));
  const { code, stdout, stderr } = await runCli([
    "decompress",
    "--salvage",
    "--rm",
    "--json",
    "a.gz",
  ], { cwd });
  assertEquals([code, Deno.readTextFileSync(`${cwd}/a`)], [1, "onetwothree"]);
  assert(Deno.statSync(`${cwd}/a.gz`).isFile);
  assertEquals(JSON.parse(stdout).files[0].salvaged, {
    lost: [{ start: 23, end: 46 }],
    verified: [{ start: 0, end: 3 }, { start: 6, end: 11 }],
    unverified: [{ start: 3, end: 6 }],
  });
  assertStringIncludes(stderr, "Input bytes 23 to 45 are damaged");
  assertStringIncludes(stderr, "Output bytes 3 to 5 are not verified");
});
