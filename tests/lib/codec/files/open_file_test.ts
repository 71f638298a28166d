import { assertEquals, assertRejects } from "@std/assert";
import { TextLineStream } from "@std/streams";
import { gzipSync } from "node:zlib";
import { compress, openFile } from "../../../../codec.ts";
import { Random } from "../../../../lib/conformance/random.ts";
import { concatBytes, textToBytes } from "../../../../lib/format/bytes.ts";
import { systemTest } from "../../../support/system.ts";

systemTest("openFile gives lines, also where a member ends within a letter", async (folder) => {
  const lines = Array.from({ length: 20_000 }, (_, index) => `é ${index}`);
  const plain = textToBytes(lines.join("\n"));
  const gzipped = concatBytes([gzipSync(plain.subarray(0, 1)), gzipSync(plain.subarray(1))]);
  for (const stored of [plain, gzipped]) {
    Deno.writeFileSync(`${folder}/file`, stored);
    await using file = await openFile(`${folder}/file`);
    const text = file.readable.pipeThrough(new TextDecoderStream());
    assertEquals(await Array.fromAsync(text.pipeThrough(new TextLineStream())), lines);
  }
});

systemTest("openFile seeks past 4 GiB in a plain file", async (folder) => {
  {
    using sparse = await Deno.create(`${folder}/file`);
    await sparse.seek(5 * 2 ** 30, Deno.SeekMode.Start);
    await sparse.write(textToBytes("end"));
  }
  await using file = await openFile(`${folder}/file`);
  assertEquals(await file.seek(-3, Deno.SeekMode.End), 5 * 2 ** 30);
  assertEquals(await new Response(file.readable).text(), "end");
});

systemTest("leaving the scope of `await using` closes the file", async (folder) => {
  Deno.writeFileSync(`${folder}/file`, gzipSync("foo"));
  const file = await openFile(`${folder}/file`);
  {
    await using _ = file;
  }
  await assertRejects(() => file.read(new Uint8Array(1)), Deno.errors.BadResource);
  await assertRejects(() => openFile(`${folder}/none`), Deno.errors.NotFound);
});

systemTest("openFile seeks in BGZF without decoding what it skips", async (folder) => {
  const random = new Random(1);
  const data = random.bytes(5_000_000).map((byte) => byte & 31);
  const bgzf = compress(data, { bgzf: true });
  // Decoding the second block would throw. A plain member at the end has no size to go by.
  bgzf[60_000] ^= 1;
  await Deno.writeFile(`${folder}/a.gz`, await new Blob([bgzf, compress("end")]).bytes());
  await using file = await openFile(`${folder}/a.gz`);
  assertEquals(await file.seek(0, Deno.SeekMode.End), data.length + 3);
  for (let round = 0; round < 40; round++) {
    const [position, bytes] = [130_560 + random.below(4_700_000), new Uint8Array(70_000)];
    await file.seek(round % 4 ? position : position - position % 65_280);
    const at = await file.seek(0, Deno.SeekMode.Current);
    await file.read(bytes);
    assertEquals(bytes, data.subarray(at, at + bytes.length));
  }
});
