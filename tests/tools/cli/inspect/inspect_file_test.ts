import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { toHex } from "../../../../lib/format/text.ts";
import { compress, inspect } from "../../../../mod.ts";
import { runCli, systemTest } from "../../../support/system.ts";
import * as asm from "../../../../lib/assembler/mod.ts";

const { deflate, dynamic, fixed, gzip, join, match, stored } = asm;
const FOO = deflate([fixed(["foo"])]);

systemTest(
  "inspect prints a row for each member, and the hex view of the first three",
  async (folder) => {
    const first = gzip(FOO, { name: "foo.txt", mtime: 86400, os: 3 });
    await Deno.writeFile(`${folder}/a.gz`, join([first, ...asm.times(1500, gzip(FOO))]).bytes);
    const { code, stdout, stderr } = await runCli(["inspect", "a.gz"], { cwd: folder });
    assertEquals([code, stderr], [0, ""]);
    assertMatch(
      stdout,
      /^ +1 +0 +31 +3 +0.10 +0x8c736521 +1970-01-02T00:00:00Z +Unix +"foo.txt"$/m,
    );
    assertMatch(stdout, /^ +4 +80 51 01 00 +MTIME +86400 /m);
    assertEquals([stdout.match(/0x8c736521 /g)?.length, stdout.match(/ CRC32 /g)?.length], [
      1501,
      3,
    ]);
    assertStringIncludes(stdout, "Valid gzip: 1,501 members in 34,531 bytes, for 4,503 bytes");

    const all = await runCli(["inspect", "--hex", "a.gz"], { cwd: folder });
    assertEquals(all.stdout.match(/ CRC32 /g)?.length, 1501);
  },
);

systemTest("inspect marks a fault far into a pipe, and exits with 1", async () => {
  const input = compress(new Uint8Array(600_000), { level: 0 });
  const at = input.length - 8;
  input[at] ^= 1;
  const { code, stdout } = await runCli(["inspect", "-"], { input });
  assertEquals(code, 1);
  assertMatch(stdout, /CRC32 .* but the data gives .* <-- wrong/);
  const lines = stdout.slice(stdout.indexOf("Invalid")).split("\n");
  assertEquals(lines[0], `Invalid at byte ${at} bit 0, in gzip member 1 (bad_checksum)`);
  assertEquals(lines[1].slice(lines[2].indexOf("^^")), toHex(input.subarray(at), " "));
});

systemTest("inspect --symbols shows code tables, and every symbol up to a fault", async () => {
  const literals = { 97: 1, 256: 2, 265: 2 };
  const input = deflate([dynamic(["a", match(12, 1), match(11, 14)], { literals })]).bytes;
  const { code, stdout } = await runCli(["inspect", "--symbols", "--format", "raw", "-"], {
    input,
  });
  assertEquals(code, 1);
  assertMatch(
    stdout,
    /literal\/length code: 266 lengths, 3 codes, complete\n +'a' 0 +end 10 +L11\+ 11\n/,
  );
  assertMatch(
    stdout,
    / 0 +@0 +literal 'a'\n.* 11\+1 0 +@1 +match length 12, distance 1\n.*breaks off/,
  );
  assertMatch(stdout, /Found: .* is 14, with 13 bytes to copy from\n +Rule: .*RFC 1951 3.2.3/);
});

systemTest(
  "inspect --blocks lists blocks without symbols, and notes what others refuse",
  async () => {
    const input = gzip(deflate([stored("a"), dynamic(["b"], { distanceCount: 32 })])).bytes;
    const { code, stdout } = await runCli(["inspect", "--blocks", "-"], { input });
    assertEquals([code, stdout.includes("literal 'b'")], [0, false]);
    assertMatch(stdout, /10\.0 +block 1: stored[^]*16\.0 +block 2: dynamic, final/);
    assertMatch(stdout, /Some decoders refuse this: .* 31 or 32 distance codes/);
  },
);

systemTest("inspect --json prints what the function returns", async () => {
  const whole =
    join([gzip(deflate([stored("a"), dynamic(["b"])]), { name: "a" }), gzip(FOO)]).bytes;
  const asHex = (_key: string, value: unknown) =>
    value instanceof Uint8Array ? toHex(value) : value;
  for (
    const [input, depth] of [[whole, "blocks"], [whole.slice(0, -10), "symbols"], [
      asm.bytesOf("hello"),
      "",
    ]] as const
  ) {
    const { code, stdout } = await runCli([
      "inspect",
      "--json",
      ...depth ? [`--${depth}`] : [],
      "-",
    ], { input });
    const expected = { version: 1, ...inspect(input, depth ? { [depth]: true } : {}) };
    assertEquals(JSON.parse(stdout), JSON.parse(JSON.stringify(expected, asHex)));
    assertEquals(code, expected.fault ? 1 : 0);
  }
});

systemTest(
  "inspect and diff escape the control characters of names and comments",
  async (folder) => {
    const text = "\x1b]0;x\x07\r\n\x9b\x7f";
    const input = gzip(FOO, { name: text, comment: text, extra: asm.subfield("\x1b\x9b") }).bytes;
    await Deno.writeFile(`${folder}/plain.gz`, gzip(FOO).bytes);
    for (
      const args of [["inspect"], ["inspect", "--json"], ["diff", "plain.gz"], [
        "diff",
        "--json",
        "plain.gz",
      ]]
    ) {
      const { stdout } = await runCli([...args, "-"], { input, cwd: folder });
      assert(stdout.includes("]0;x") && !/(?!\n)\p{Cc}/u.test(stdout), args.join(" "));
    }
  },
);

systemTest("inspect exits with 2 for a file that cannot be read", async (folder) => {
  const { code, stdout, stderr } = await runCli(["inspect", "missing.gz"], { cwd: folder });
  assertEquals([code, stdout], [2, ""]);
  assertStringIncludes(stderr, "Cannot read missing.gz: no such file");
});
