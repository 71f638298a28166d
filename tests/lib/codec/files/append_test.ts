import { assertEquals, assertRejects } from "@std/assert";
import { compress, FlateError, inspect, readFile, writeFile } from "../../../../mod.ts";
import { bytesOf, gzipHeader } from "../../../../lib/assembler/mod.ts";
import { Random } from "../../../../lib/conformance/random.ts";
import { run, systemTest } from "../../../support/system.ts";

systemTest("an append refuses a cut member whose data ends like a whole one", async (folder) => {
  const path = `${folder}/a.gz`;
  const noise = (length: number) => new Random(length).bytes(length);
  const inner = [compress("a"), bytesOf(compress("a"), compress(noise(60_000)))];
  const cut = [
    ...inner.map((gzip) => compress(gzip, { level: 0 }).subarray(0, -8)),
    ...inner.map((gzip) => compress(bytesOf(noise(65_535), gzip), { level: 0 }).subarray(0, -8)),
    compress(bytesOf(inner[0], "more"), { level: 0 }).subarray(0, -12),
    gzipHeader({ extra: inner[0] }),
  ];
  for (const bytes of cut.flatMap((one) => [one, bytesOf(compress("first"), one)])) {
    Deno.writeFileSync(path, bytes);
    await assertRejects(() => writeFile(path, "new", { append: true }), FlateError, "damaged");
    assertEquals(Deno.readFileSync(path), bytes);
  }
});

systemTest(
  "members that follow noise, or hold other members, can be appended to",
  async (folder) => {
    const path = `${folder}/a.gz`;
    const parts = Array.from({ length: 30 }, (_, seed) => compress(new Random(seed).bytes(9000)));
    for (const part of parts) await writeFile(path, part, { append: true });
    assertEquals(await readFile(path), bytesOf(...parts));
  },
);

systemTest("BGZF stays BGZF after an append, with one end-of-file block", async (folder) => {
  const path = `${folder}/a.gz`;
  await writeFile(path, "one ", { append: true, bgzf: true });
  await writeFile(path, "two ", { append: true, bgzf: true });
  await writeFile(path, "three", { append: true });
  const whole = Deno.readFileSync(path);
  assertEquals(inspect(whole).members.map(({ size }) => size), [4, 4, 5, 0]);
  assertEquals((await run("bgzip", ["-r", path])).code, 0);
  assertEquals((await run("bgzip", ["-b", "8", path])).stdout, "three");

  const failing = ReadableStream.from((function* () {
    yield new Random(1).bytes(3_000_000);
    throw new SyntaxError();
  })());
  await assertRejects(() => writeFile(path, failing, { append: true }), SyntaxError);
  assertEquals(Deno.readFileSync(path), whole);

  await writeFile(path, "plain");
  await assertRejects(
    () => writeFile(path, "a", { append: true, bgzf: true }),
    TypeError,
    "plain gzip",
  );
}, { tools: ["bgzip"] });

systemTest("a slip for append does not replace the file", async (folder) => {
  const path = `${folder}/a.gz`;
  await writeFile(path, "old");
  for (const options of [{ appendd: true }, { Append: true }, { flag: "a" }]) {
    await assertRejects(() => writeFile(path, "new", options as never), TypeError, "append");
  }
  assertEquals(await readFile(path), bytesOf("old"));
});
