import { assert, assertEquals, assertRejects } from "@std/assert";
import {
  compress,
  type DecodedFile,
  type DecompressOptions,
  FlateError,
} from "../../../../codec.ts";
import { Checkpoints, MAX_CHECKPOINTS } from "../../../../lib/codec/files/content.ts";
import { FileCursor } from "../../../../lib/codec/files/open_file.ts";
import { checkReadOptions } from "../../../../lib/codec/files/read_file.ts";
import { Random } from "../../../../lib/conformance/random.ts";
import { sampleData } from "../../../../lib/conformance/throughput/sample_data.ts";
import { concatBytes, firstDifference } from "../../../../lib/format/bytes.ts";

const MIB = 2 ** 20;
const { Start, Current, End } = Deno.SeekMode;

/** Opens a file that holds `bytes` so many `times`, and counts what is read of it. */
function open(bytes: Uint8Array, { times = 1, isSeekable = true, options = {} } = {}) {
  const size = bytes.length * times;
  const disk = { position: 0, bytesRead: 0, isClosed: false };
  const source = {
    read(buffer: Uint8Array) {
      if (disk.position >= size) return Promise.resolve(null);
      const piece = bytes.subarray(disk.position % bytes.length).subarray(0, buffer.length);
      buffer.set(piece);
      disk.position += piece.length;
      disk.bytesRead += piece.length;
      return Promise.resolve(piece.length);
    },
    seek: (offset: number, whence: number) =>
      Promise.resolve(disk.position = offset + [0, disk.position, size][whence]),
    close: () => void (disk.isClosed = true),
  };
  const settings = checkReadOptions(options as DecompressOptions);
  return { file: new FileCursor(source, { isSeekable, settings }), disk };
}

async function take(file: DecodedFile, length: number): Promise<Uint8Array> {
  const buffer = new Uint8Array(length);
  return buffer.subarray(0, await file.read(buffer) ?? 0);
}

const PARTS = [
  sampleData("prose", 2_500_000),
  new Uint8Array(0),
  sampleData("random", 300_000),
  new Uint8Array(2_000_000),
  ...Array.from({ length: 50 }, (_, index) => sampleData("json", index)),
  sampleData("binary", MIB),
];
const PLAIN = concatBytes(PARTS);

for (const engine of ["auto", "pako", "none"] as const) {
  Deno.test(`any run of seeks and reads agrees with the plain data (engine: ${engine})`, async () => {
    const { file } = engine === "none"
      ? open(PLAIN)
      : open(concatBytes(PARTS.map((part) => compress(part))), { options: { engine } });
    const random = new Random(engine.length + engine.charCodeAt(0));
    const edges = PARTS.map((_, count) => concatBytes(PARTS.slice(0, count)).length);
    let position = 0;
    for (let step = 0; step < 100; step++) {
      if (random.below(4) > 0) {
        const near = random.pick([position, random.pick(edges), MIB, 2 * MIB, PLAIN.length]);
        const target = random.below(3) > 0
          ? Math.max(0, near + random.below(9) - 4)
          : random.below(PLAIN.length);
        const whence = random.pick([Start, Current, End]);
        assertEquals(await file.seek(target - [0, position, PLAIN.length][whence], whence), target);
        position = target;
      }
      const length = random.pick([1, 7, 5000, 70_000, 1_200_000]);
      const bytes = await take(file, length);
      const wanted = PLAIN.subarray(position, position + length);
      assertEquals(firstDifference(bytes, wanted), -1, `step ${step}, at byte ${position}`);
      position += bytes.length;
    }
  });
}

Deno.test("seeks work past 4 GiB of file and of data, and go back from nearby", async () => {
  const part = sampleData("random", 1_000_003);
  const times = 4400;
  const { file, disk } = open(compress(part, { level: 0 }), { times });
  assertEquals(await file.seek(0, End), times * part.length);
  for (const position of [2 ** 32 + 50 * MIB, 2 ** 32 - 5, 2 ** 31 - 5]) {
    disk.bytesRead = 0;
    assertEquals(await file.seek(BigInt(position), Start), position);
    assertEquals(await take(file, 10), part.subarray(position % part.length).subarray(0, 10));
    assert(disk.bytesRead < times * part.length / 64, `${disk.bytesRead} bytes were read again`);
  }
});

Deno.test("checkpoints stay few and evenly spread", () => {
  const checkpoints = new Checkpoints();
  const size = 100_000 * MIB;
  for (let at = MIB; at <= size; at += MIB) checkpoints.offer(at, () => at);
  const kept = new Set();
  for (let at = 0; at <= size; at += 10 * MIB) {
    const start = checkpoints.before(at)?.position ?? 0;
    assert(at - start <= 2 * size / MAX_CHECKPOINTS);
    kept.add(start);
  }
  assert(kept.size <= MAX_CHECKPOINTS);
});

Deno.test("the bytes before damage are read first, and stay within reach", async () => {
  const part = sampleData("prose", 5000);
  const { file } = open(concatBytes([compress(part), compress(part).subarray(0, 10)]));
  assertEquals(await take(file, 9000), part);
  assertEquals((await assertRejects(() => take(file, 1), FlateError)).code, "truncated");
  await assertRejects(() => file.seek(0, End), FlateError);
  await file.seek(10);
  assertEquals(await take(file, 10), part.subarray(10, 20));
});

Deno.test("read and seek behave like a Deno.FsFile at the edges", async () => {
  const { file } = open(compress("abcdef"));
  assertEquals(await file.read(new Uint8Array(0)), 0);
  const [first, , second] = await Promise.all([take(file, 1), file.seek(-1, End), take(file, 9)]);
  assertEquals(String.fromCharCode(...first, ...second), "af");
  assertEquals(await file.seek(100), 100);
  assertEquals(await file.read(new Uint8Array(1)), null);
  await assertRejects(() => file.seek(-7, End), RangeError, "byte -1");
  await assertRejects(() => file.seek(0.5), RangeError, "offset");
  await assertRejects(() => file.seek(0, 3 as never), RangeError, "whence");
  assertEquals(await file.seek(0, Current), 100);
  file.close();
  file.close();
  await assertRejects(() => take(file, 1), Deno.errors.BadResource, "closed");
});

Deno.test("a pipe seeks forwards only", async () => {
  const { file } = open(compress("abcdef"), { isSeekable: false });
  await file.seek(4);
  assertEquals(String.fromCharCode(...await take(file, 9)), "ef");
  await assertRejects(() => file.seek(0), TypeError, "pipe");
});

Deno.test("readable reads on demand, and closes the file however it ends", async () => {
  const endless = open(compress(new Uint8Array(MIB)), { times: 1e9 });
  const reader = endless.file.readable.getReader();
  await reader.read();
  await reader.cancel();
  assert(endless.disk.bytesRead < MIB);

  const whole = open(compress("abcdef"));
  await whole.file.seek(2);
  assertEquals(await new Response(whole.file.readable).text(), "cdef");

  const cut = open(compress("abcdef").subarray(0, -1));
  await assertRejects(() => new Response(cut.file.readable).text(), FlateError);
  assertEquals([endless, whole, cut].map(({ disk }) => disk.isClosed), [true, true, true]);
});
