import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { concatBytes } from "../../../../lib/format/bytes.ts";
import { decodeLatin1, encodeLatin1 } from "../../../../lib/format/text.ts";
import {
  encodeRequest,
  ProtocolError,
  readGreeting,
  ReplyReader,
} from "../../../../tools/targets/bridge/protocol.ts";

function repliesIn(text: string, reader = new ReplyReader()) {
  return [...reader.push(encodeLatin1(text))];
}

function greetingOf(text: string) {
  const reading = readGreeting();
  reading.next();
  return repliesIn(text).map((reply) => reading.next(reply).value).at(-1);
}

Deno.test("a request follows its options, and each has counted bytes and a newline", () => {
  const options = { level: 0, name: "é\n", text: false, os: undefined, extra: new Uint8Array() };
  assertEquals(
    decodeLatin1(concatBytes(encodeRequest({ verb: "close", options }))),
    "set level 1\n0\nset name 2\né\n\nset text 1\n0\nset extra 0\n\nclose - 0\n\n",
  );
});

Deno.test("replies are the same wherever the output is cut", () => {
  const output = "data 5\n\nend\n\ndata 0\n\nset name 1\nx\nread 7\r\nreject no good\n";
  for (let size = 1; size <= output.length; size++) {
    const reader = new ReplyReader();
    const replies = output.match(new RegExp(`[^]{1,${size}}`, "g"))!
      .flatMap((chunk) => repliesIn(chunk, reader));
    assertEquals(replies.map(({ word, text, bytes }) => [word, text, decodeLatin1(bytes)]), [
      ["data", "", "\nend\n"],
      ["data", "", ""],
      ["set", "name", "x"],
      ["read", "7", ""],
      ["reject", "no good", ""],
    ]);
    assertEquals(reader.unfinished, undefined);
  }
});

Deno.test("every wrong count is found, at once or when the bridge falls silent", () => {
  for (
    const count of ["0", "1", "2", "4", "5", "6", "7", "8", "9", "999", "-1", "3x", "", 2 ** 40]
  ) {
    assertThrows(
      () => {
        const reader = new ReplyReader();
        repliesIn(`data ${count}\nfoo\nend\n`, reader);
        if (reader.seemsShort) throw reader.unfinished;
      },
      ProtocolError,
      "wrong length",
    );
  }
});

Deno.test("a line without end is refused, and half a line is shown", () => {
  assertThrows(() => repliesIn("x".repeat(70_000)), ProtocolError, "stray line of more than");
  const reader = new ReplyReader();
  repliesIn("end", reader);
  assertStringIncludes(reader.unfinished!.message, '"end" with no newline');
});

Deno.test("a greeting gives the name, the levels and each offer", () => {
  const lines = "name my codec\nlevels 1 3\noffer raw room decompressSteps compress zlib level";
  assertEquals(greetingOf(`flatecheck-bridge 1\n${lines}\nready\n`), {
    name: "my codec",
    levels: [1, 2, 3],
    offers: [{
      methods: ["compress", "decompressSteps"],
      formats: ["zlib", "raw"],
      features: ["room", "level"],
    }],
  });
});

Deno.test("a wrong greeting is refused with its cause", () => {
  assertThrows(() => greetingOf("flatecheck-bridge 2\n"), ProtocolError, 'version "2"');
  assertThrows(() => greetingOf("\x1b[1mhi\n"), ProtocolError, '[1mhi", expected "flatecheck-');
  const causes = {
    "ready": 'before any "offer"',
    "offer gzip": "no method",
    "offer compress deflate": "no format",
    "offer compress raw levels": 'the word "levels"',
    "offer decompress raw room": 'the word "room"',
    "levels 9 1": "the lowest and the highest",
    "profile strict": "rfc or web",
    "loading": 'stray line "loading"',
  };
  for (const [line, cause] of Object.entries(causes)) {
    assertThrows(() => greetingOf(`flatecheck-bridge 1\n${line}\n`), ProtocolError, cause);
  }
});
