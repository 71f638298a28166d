import { assertEquals, assertThrows } from "@std/assert";
import {
  checkKnownFailures,
  parseKnownFailures,
  updateKnownFailures,
} from "../../../../lib/conformance/run/known_failures.ts";
import { encodeLatin1 } from "../../../../lib/format/text.ts";
import type { Result } from "../../../../mod.ts";

const LIST = "# Ren\u00e9's list\ngzip/header/minimal\n\nzlib/* # later\n";
const ENTRIES = ["gzip/header/minimal", "zlib/*"];
const utf8 = (text: string) => new TextEncoder().encode(text);

function wide(text: string, width: number, littleEndian: boolean) {
  return Uint8Array.from([...text].flatMap((character) => {
    const code = character.charCodeAt(0);
    const bytes = [code & 0xff, code >> 8, 0, 0].slice(0, width);
    return littleEndian ? bytes : bytes.reverse();
  }));
}

const resultsOf = (outcomes: Record<string, Result["outcome"]>): Result[] =>
  Object.entries(outcomes).map(([id, outcome]) => ({ id, level: "must", outcome }));

Deno.test("a list reads the same however it was saved", () => {
  const texts = [
    LIST,
    LIST.trimEnd(),
    LIST.replaceAll("\n", "\r\n"),
    LIST.replaceAll("\n", "\r"),
    LIST.replaceAll("\n", "\r\r\n"),
    LIST.replaceAll("\n", " \t\n\u00a0"),
    `${LIST}\x1a`,
  ];
  for (const text of texts) {
    assertEquals(parseKnownFailures(encodeLatin1(text)), ENTRIES);
    for (const marked of [text, `\ufeff${text}`]) {
      assertEquals(parseKnownFailures(marked), ENTRIES);
      assertEquals(parseKnownFailures(utf8(marked)), ENTRIES);
      for (const width of [2, 4]) {
        assertEquals(parseKnownFailures(wide(marked, width, true)), ENTRIES);
        assertEquals(parseKnownFailures(wide(marked, width, false)), ENTRIES);
      }
    }
  }
});

Deno.test("an empty list has no entries, and joined lists keep all of theirs", () => {
  for (const text of ["", "\ufeff", "\n\n"]) assertEquals(parseKnownFailures(utf8(text)), []);
  assertEquals(parseKnownFailures(utf8("\ufeffa/b\n\ufeffc/d\n")), ["a/b", "c/d"]);
});

Deno.test("a line that is no id, or a later version, is refused with its number", () => {
  assertThrows(() => parseKnownFailures("a/b\nc/d, e/f"), SyntaxError, 'line 2 is "c/d, e/f"');
  assertThrows(
    () => parseKnownFailures("# flatecheck known failures, version 2"),
    SyntaxError,
    "line 1 says version 2",
  );
});

Deno.test("an entry is stale once all of its cases have run and none has failed", () => {
  const ids = ["a/1", "a/2", "b/1", "b/2", "c/1", "c/2", "d/1"];
  const results = resultsOf(
    { "a/1": "fail", "a/2": "pass", "b/1": "pass", "b/2": "note", "c/1": "pass", "d/1": "skip" },
  );
  assertEquals(checkKnownFailures(["a", "b/*", "c", "d/1", "e"], results, ids), {
    known: new Set(["a/1"]),
    stale: [{ entry: "b/*", problem: "now passes" }, { entry: "e", problem: "matches no case" }],
  });
});

Deno.test("an update keeps comments and line ends, and a second one changes nothing", () => {
  const results = resultsOf({ "a/1": "fail", "b/1": "pass", "c/1": "fail" });
  const ids = results.map(({ id }) => id);
  const updated = updateKnownFailures("# ours\r\na/* # slow\r\nb/1 # why\r\n", results, ids);
  assertEquals(
    updated,
    "# flatecheck known failures, version 1\r\n# ours\r\na/* # slow\r\n# why\r\nc/1\r\n",
  );
  assertEquals(updateKnownFailures(updated, results, ids), updated);
});
