import {
  assert,
  assertEquals,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { toArrayBuffer } from "@std/streams";
import { bytesOf } from "../../../../lib/assembler/mod.ts";
import { Random } from "../../../../lib/conformance/random.ts";
import { sampleData } from "../../../../lib/conformance/throughput/sample_data.ts";
import { diagnose } from "../../../../lib/format/diagnosis/diagnose.ts";
import { decodeLatin1, toBase64 } from "../../../../lib/format/text.ts";
import {
  compress,
  decompress,
  type DecompressOptions,
  DecompressStream,
  FlateError,
  inspect,
  normalize,
} from "../../../../mod.ts";
import { chunksOf } from "../../../support/codec.ts";
import { run, systemTest } from "../../../support/system.ts";
import { WRONG_INPUTS, zipEntry } from "./wrong_inputs.ts";

function throughStream(chunks: Uint8Array[], options?: DecompressOptions) {
  return toArrayBuffer(ReadableStream.from(chunks).pipeThrough(new DecompressStream(options)));
}

const causeOf = (bytes: Uint8Array) => inspect(bytes).fault!.diagnosis;

for (const { name, bytes, says, format } of WRONG_INPUTS) {
  Deno.test(`every way in explains ${name}`, async () => {
    assertThrows(() => decompress(bytes, { format }), FlateError, says);
    await assertRejects(() => throughStream([bytes], { format }), FlateError, says);
    assertStringIncludes(inspect(bytes, { format }).fault?.diagnosis ?? "", says);
    assertThrows(() => normalize(bytes, { format }), FlateError, says);
  });
}

Deno.test("a stream that comes byte by byte still names the kind of input", async () => {
  const kinds = {
    "ZIP": "ZIP archive",
    "zstd": "zstd",
    "xz": "xz",
    "bzip2": "bzip2",
    ".Z": ".Z file",
    "plain text": "plain text",
    "HTML with a control": "HTML",
    "gzip in base64": "base64",
    "gzip in hex": "hex",
    "gzip through UTF-8": "UTF-8",
    "gzip in UTF-16": "UTF-16",
  };
  for (const [name, says] of Object.entries(kinds)) {
    const { bytes } = WRONG_INPUTS.find((input) => input.name === name)!;
    await assertRejects(() => throughStream(chunksOf(bytes, 1)), FlateError, says);
  }
});

Deno.test("the first bytes of a stream are not enough to call all of it plain text", async () => {
  const bytes = bytesOf(toBase64(compress("foo", { format: "raw" })));
  await assertRejects(() => throughStream(chunksOf(bytes, 1)), FlateError, "It starts like");
});

Deno.test("the advice for a ZIP archive works", () => {
  const archive = zipEntry(8);
  const start = Number(/starts at byte (\d+)/.exec(causeOf(archive)!)![1]);
  const data = decompress(archive.subarray(start), { format: "raw", trailing: "ignore" });
  assertEquals(data, sampleData("prose", 20_000));
});

Deno.test("changed line ends show in data that is too long to mend", () => {
  const text = decodeLatin1(compress(new Random(2).bytes(1_200_000)));
  for (
    const [from, to, says] of [["\n", "\r\n", "LF became CRLF"], ["\r\n", "\n", "CRLF became LF"]]
  ) {
    assertStringIncludes(causeOf(bytesOf(text.replaceAll(from, to)))!, `(${says})`);
  }
});

Deno.test("no cause is named for a flipped bit or a cut", () => {
  const random = new Random(3);
  const texts = ["", "foo", "one\r\ntwo\r\nthree\r\n", sampleData("json", 3000)];
  for (const format of ["gzip", "zlib"] as const) {
    for (
      const [text, level] of texts.flatMap((text) =>
        [0, 1, 6].map((level) => [text, level] as const)
      )
    ) {
      const bytes = compress(text, { format, level, engine: "pako" });
      for (let round = 0; round < 25; round++) {
        const at = 2 + random.below(bytes.length - 2);
        for (
          const damaged of [bytes.with(at, bytes[at] ^ 1 << random.below(8)), bytes.slice(0, at)]
        ) {
          assertEquals(inspect(damaged).fault?.diagnosis, undefined, toBase64(damaged));
        }
      }
    }
  }
});

Deno.test("damaged raw data is not taken for Deflate64, nor a marker in data for a flush", () => {
  const random = new Random(5);
  const bytes = compress(bytesOf(sampleData("source", 90_000), new Uint8Array(999)), {
    format: "raw",
  });
  for (let round = 0; round < 60; round++) {
    const at = 200 + random.below(bytes.length - 200);
    for (const damaged of [bytes.with(at, bytes[at] ^ 1 << random.below(8)), bytes.slice(0, at)]) {
      assertEquals(inspect(damaged, { format: "raw" }).fault?.diagnosis, undefined, `at ${at}`);
    }
  }
  const cut = compress(bytesOf([0, 0, 255, 255, 1]), { level: 0 }).subarray(0, 19);
  assertEquals([assertThrows(() => decompress(cut), FlateError).hint, causeOf(cut)], [
    undefined,
    undefined,
  ]);
});

Deno.test("an error carries its hint as data", () => {
  const { problem, hint, message } = assertThrows(
    () => decompress(compress("a"), { format: "zlib" }),
    FlateError,
  );
  assertEquals(hint, {
    cause: "This is gzip data",
    advice: "decode it",
    options: { format: "gzip" },
  });
  assertEquals(message, `${problem}. This is gzip data: decode it with format "gzip"`);
});

Deno.test("inspect says when the content is compressed again", () => {
  assertStringIncludes(inspect(compress(compress("foo"))).notes![0], "The content is gzip again");
  assertEquals(inspect(compress("\x1f\x8b\x08 and so on")).notes, undefined);
});

Deno.test("no cause is named for random bytes", () => {
  const random = new Random(4);
  for (let round = 0; round < 500; round++) {
    const bytes = random.bytes(random.pick([32, 200, 3000]));
    assertEquals(causeOf(bytes), undefined, toBase64(bytes));
  }
});

Deno.test("the trial decodes for one failure are bounded, however long the input", () => {
  const bytes = new Uint8Array(16 << 20).fill(0x0a);
  bytes.set([0x1f, 0x8b, 8, 0x0d, 0]);
  let work = 0;
  const tryDecode = (candidate: Uint8Array) => {
    work += candidate.length;
    return { code: "bad_data", read: 0, written: 0 } as const;
  };
  diagnose({ bytes, isWhole: true, formats: ["gzip"], code: "bad_data", offset: 9999, tryDecode });
  assert(work > 0 && work <= 8 << 20, `${work} bytes were tried`);
});

systemTest("the output of the real tools is named", async (folder) => {
  const input = sampleData("prose", 100_000);
  for (
    const [tool, says] of [["zstd", "zstd"], ["xz", "xz -d"], ["bzip2", "bzip2"], [
      "compress",
      ".Z",
    ]]
  ) {
    assertStringIncludes(causeOf((await run(tool, ["-c"], { input })).bytes)!, says);
  }
  await Deno.writeFile(`${folder}/a.txt`, input);
  for (const method of ["Deflate", "Deflate64"]) {
    await run("7z", ["a", "-tzip", `-mm=${method}`, `${method}.zip`, "a.txt"], { cwd: folder });
    const cause = causeOf(await Deno.readFile(`${folder}/${method}.zip`))!;
    assertStringIncludes(cause.toLowerCase(), `(${method.toLowerCase()}) and starts at byte 35`);
  }
  const entry = (await Deno.readFile(`${folder}/Deflate64.zip`)).subarray(35);
  for (const format of ["raw", "auto"] as const) {
    assertThrows(() => decompress(entry, { format }), FlateError, "looks like Deflate64");
  }
}, { tools: ["zstd", "xz", "bzip2", "compress", "7z"] });
