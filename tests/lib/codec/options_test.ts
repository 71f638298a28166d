// Options that are misspelt, or that belong to another library.
import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import {
  compress,
  compressAsync,
  Compressor,
  CompressStream,
  decompress,
  decompressAsync,
  decompressInto,
  Decompressor,
  DecompressStream,
  decompressText,
  members,
} from "../../../codec.ts";
import { decodeLatin1 } from "../../../lib/format/text.ts";
import { sampleData } from "../../support/codec.ts";

const GZIP = compress("foo");

const ENCODING = [
  (options: never) => compress("foo", options),
  (options: never) => new Compressor(options),
  (options: never) => new CompressStream(options),
  (options: never) => compressAsync("foo", options),
];
const DECODING = [
  (options: never) => decompress(GZIP, options),
  (options: never) => decompressText(GZIP, options),
  (options: never) => decompressInto(GZIP, new Uint8Array(9), options),
  (options: never) => members(GZIP, options),
  (options: never) => new Decompressor(options),
  (options: never) => new DecompressStream(options),
  (options: never) => decompressAsync(GZIP, options),
];

async function assertRefused(calls: ((options: never) => unknown)[], mistakes: [object, string][]) {
  for (const call of calls) {
    for (const [options, advice] of mistakes) {
      const attempt = () => Promise.resolve(options as never).then(call);
      await assertRejects(attempt, TypeError, advice, JSON.stringify(options));
    }
  }
}

Deno.test("a mistake for an encoding option names the right one", async () => {
  await assertRefused(ENCODING, [
    [{ levle: 9 }, '"level"'],
    [{ Level: 9 }, '"level"'],
    [{ compressionLevel: 9 }, '"level"'],
    [{ window_bits: 9 }, '"windowBits"'],
    [{ fromat: "raw" }, '"format"'],
    [{ bgzip: true }, '"bgzf"'],
    [{ header: { filename: "a" } }, '"header.name"'],
    [{ header: { time: 1 } }, '"header.mtime"'],
    [{ raw: true }, 'format: "raw"'],
    [{ gzip: true, format: "zlib" }, 'format: "gzip"'],
    [{ filename: "a" }, "header: { name }"],
    [{ to: "string" }, "bytes"],
  ]);
  await assertRefused(ENCODING.slice(2), [[{ thread: 2 }, '"threads"']]);
});

Deno.test("a mistake for a decoding option names the right one", async () => {
  await assertRefused(DECODING, [
    [{ maxOutputLenght: 1 }, '"maxOutputLength"'],
    [{ maxOutputSize: 1 }, '"maxOutputLength"'],
    [{ tolerant: true }, '"tolerate"'],
    [{ dict: GZIP }, '"dictionary"'],
    [{ onmember() {} }, '"onMember"'],
    [{ raw: true }, 'format: "raw"'],
    [{ windowBits: -15 }, 'format: "raw"'],
    [{ finishFlush: 2 }, "tolerate"],
    [{ out: new Uint8Array(9) }, "decompressInto"],
  ]);
  await assertRefused([DECODING[0]], [[{ to: "string" }, "decompressText"]]);
  await assertRefused(DECODING.slice(-1), [[{ abortSignal: 1 }, '"signal"']]);
});

Deno.test("harmless keys, and one object for all calls, are accepted", async () => {
  const accepted = [
    { chunkSize: 1024, memLevel: 9, raw: false, levle: undefined },
    { url: "/", label: "a", timeout: 1, reader: 1, date: 1, name: "a", size: 1 },
    { format: "gzip", level: 9, windowBits: 15, header: { name: "a" }, threads: 1, append: true },
    { maxOutputLength: 99, tolerate: [], trailing: "ignore", concatenated: true, bgzf: false },
  ];
  for (const options of accepted) {
    for (const call of [...ENCODING, ...DECODING]) assert(await call(options as never));
  }
  assertEquals(decompressText(GZIP, { to: "string" } as never), "foo");
});

Deno.test("a string in place of bytes gets short advice that fits it", () => {
  const gzip = compress(sampleData("prose", 9999));
  const messageFor = (text: string) =>
    assertThrows(() => decompress(text as never), TypeError).message;
  const strings = [
    [decodeLatin1(gzip), "as atob returns, use Uint8Array.from(text,"],
    [decodeLatin1(compress("foo", { format: "zlib" })), "as atob returns"],
    [gzip.toBase64(), "For base64, use Uint8Array.from(atob(text),"],
    [new TextDecoder().decode(gzip), "decoded as UTF-8"],
  ];
  for (const [text, advice] of strings) {
    const message = messageFor(text);
    assert(message.includes(advice) && message.length < 400 && !/\p{Cc}/u.test(message), message);
  }
  assert(messageFor("data.gz").endsWith("a view of one"));
});
