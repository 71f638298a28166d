import { assertEquals, assertRejects } from "@std/assert";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { compress, type DecompressOptions, FlateError, readFile } from "../../../../codec.ts";
import { sampleData } from "../../../../lib/conformance/throughput/sample_data.ts";
import { concatBytes, textToBytes } from "../../../../lib/format/bytes.ts";
import { run, systemTest } from "../../../support/system.ts";

const TEXT = sampleData("prose", 3000);

function readAs(folder: string, bytes: Uint8Array, options?: DecompressOptions) {
  Deno.writeFileSync(`${folder}/file`, bytes);
  return readFile(`${folder}/file`, options);
}

systemTest("readFile decodes every member, and skips zero padding", async (folder) => {
  const large = sampleData("binary", 3_000_000);
  const stored = concatBytes([gzipSync(large), gzipSync(""), gzipSync(TEXT), new Uint8Array(512)]);
  assertEquals(await readAs(folder, stored), concatBytes([large, TEXT]));
});

systemTest("readFile passes on what is not gzip, whatever its name", async (folder) => {
  const texts = ["", "a", "\x1f", "x^2 + y^2\n", "\x1fa\x08 is a unit separator"];
  const others = [compress(TEXT, { format: "zlib" }), sampleData("random", 700_000)];
  for (const plain of [...texts.map((text) => textToBytes(text)), ...others]) {
    Deno.writeFileSync(`${folder}/plain.gz`, plain);
    assertEquals(await readFile(`${folder}/plain.gz`), plain);
  }
});

systemTest("readFile never passes damaged gzip on as plain data", async (folder) => {
  const whole = compress(TEXT.subarray(0, 200));
  for (let length = 2; length < whole.length; length++) {
    const error = await assertRejects(() => readAs(folder, whole.subarray(0, length)), FlateError);
    assertEquals(error.code, "truncated");
  }
  // ID1, ID2, CM, FLG, the data, CRC-32 and ISIZE.
  for (const at of [0, 1, 2, 3, 20, whole.length - 5, whole.length - 1]) {
    await assertRejects(() => readAs(folder, whole.with(at, whole[at] ^ 0x80)), FlateError);
  }
  const throughString = textToBytes(new TextDecoder().decode(whole));
  await assertRejects(() => readAs(folder, throughString), FlateError, "UTF-8");
  await assertRejects(() => readAs(folder, concatBytes([whole, TEXT])), FlateError, "follows");
});

systemTest("readFile insists on a format that is named", async (folder) => {
  for (const format of ["gzip", "zlib", "raw"] as const) {
    assertEquals(await readAs(folder, compress(TEXT, { format }), { format }), TEXT);
  }
  await assertRejects(() => readAs(folder, TEXT, { format: "gzip" }), FlateError, "plain text");
});

systemTest("readFile limits plain and decoded output alike", async (folder) => {
  for (const stored of [TEXT, compress(TEXT)]) {
    assertEquals(await readAs(folder, stored, { maxOutputLength: TEXT.length }), TEXT);
    const tooLong = () => readAs(folder, stored, { maxOutputLength: TEXT.length - 1 });
    assertEquals((await assertRejects(tooLong, FlateError)).code, "limit_exceeded");
  }
  await Deno.truncate(`${folder}/file`, 0);
  await Deno.truncate(`${folder}/file`, 2 ** 33);
  await assertRejects(() => readFile(`${folder}/file`), FlateError, "2,147,483,648 bytes");
});

systemTest("readFile takes a URL, and names a path that is no file", async (folder) => {
  const path = `${folder}/café 100% #1.gz`;
  Deno.writeFileSync(path, compress(TEXT));
  assertEquals(await readFile(pathToFileURL(path)), TEXT);
  await assertRejects(() => readFile(`${folder}/none`), Deno.errors.NotFound, "none");
  await assertRejects(() => readFile(folder), Deno.errors.IsADirectory, folder);
  await assertRejects(() => readFile(3 as never), TypeError, "expected a string or a URL");
});

systemTest("readFile reads a pipe that gives one byte at first", async (folder) => {
  const path = `${folder}/pipe`;
  await run("mkfifo", [path]);
  const reading = readFile(path);
  const stored = compress(TEXT);
  {
    using pipe = await Deno.open(path, { write: true });
    await pipe.write(stored.subarray(0, 1));
    await new Promise((resolve) => setTimeout(resolve, 20));
    await pipe.write(stored.subarray(1));
  }
  assertEquals(await reading, TEXT);
}, { tools: ["mkfifo"] });

systemTest("readFile does not pass on gzip that was handled as text", async (folder) => {
  const gzip = compress("some text ".repeat(99), { header: { name: "a", mtime: 0x99887766 } });
  const damaged = [
    Uint8Array.of(0xef, 0xbb, 0xbf, ...gzip),
    gzip.map((byte) => byte & 127),
    gzip.map((byte) => byte < 128 ? byte : 63),
    gzip.filter((byte) => byte < 128),
    new TextEncoder().encode(new TextDecoder("windows-1252").decode(gzip)),
  ];
  for (const bytes of damaged) {
    Deno.writeFileSync(`${folder}/a`, bytes);
    await assertRejects(() => readFile(`${folder}/a`), FlateError, "gzip ");
  }
  for (const text of ["\ufeffplain", "\x1f?\x08 plain text of some length", "\x1f\x0b"]) {
    Deno.writeTextFileSync(`${folder}/a`, text);
    assertEquals(await readFile(`${folder}/a`), new TextEncoder().encode(text));
  }
});
