import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { loadCorpus } from "../../../../mod.ts";
import { Bridge } from "../../../../tools/targets/bridge/bridge.ts";
import { Calls } from "../../../../tools/targets/bridge/calls.ts";
import { bridgeTarget } from "../../../../tools/targets/bridge/open_bridge.ts";
import { UsageError } from "../../../../tools/targets/usage_error.ts";
import { BAD_CRC, INVALID } from "../../../support/conform.ts";
import { systemTest } from "../../../support/system.ts";

const greet = (offer: string) => `printf 'flatecheck-bridge 1\\noffer ${offer}\\nready\\n'`;
const GREET = greet("decompress gzip");

/** A shell line that runs `answer` for each request, with the number of the request in `$n`. */
function bridgeThat(answer: string, greeting = GREET) {
  return `${greeting}; n=0; while read -r verb argument count; do
    bytes=$(dd bs=1 count=$((count + 1)) 2>/dev/null | od -An -v -tx1 | tr -d " \\n")
    n=$((n + 1)); ${answer}; done`;
}

/** Rejects all but the "foo" by which the judge sees that a decoder accepts valid data. */
const REJECT = `case $bytes in 1f8b08000000000000ff4bcbcf07002165738c030000000a)
  printf 'data 3\\nfoo\\nend\\n';; *) echo reject;; esac`;

async function judge(line: string, ids: string[], timeout?: number) {
  const { cases } = await loadCorpus();
  const grader = await bridgeTarget(line).open({ timeout });
  try {
    const results = [];
    for (const wanted of ids) {
      results.push(await grader.judge(cases.find(({ id }) => id === wanted)!, { job: 0 }));
    }
    return results;
  } finally {
    await grader.close();
  }
}

systemTest("a bridge that is broken from the start is refused with the cause", async () => {
  const causes = {
    "no-such-bridge": "not found",
    "echo hello; cat": 'stray line "hello"',
    "echo flatecheck-bridge 7; cat": 'version "7" of the protocol, expected version 1',
    [`${GREET}; read x; echo oh no >&2; exit 3`]: "Exited with status 3: oh no",
    [bridgeThat("echo end; exit")]: "Exited with status 0",
    [bridgeThat("echo debug; echo end")]: 'stray line "debug"',
    [bridgeThat("echo done")]: 'stray line "done"',
    [bridgeThat("printf 'data 2\\nfoo\\nend\\n'")]: "wrong length: it announced 2 bytes",
    [bridgeThat("printf 'data 99\\nfoo\\nend\\n'")]: "wrong length: it announced 99 bytes",
    [bridgeThat("echo end", greet("compressSteps raw"))]: '"end", expected "read" first',
  };
  await Promise.all(
    Object.entries(causes).map(([line, cause]) =>
      assertRejects(() => bridgeTarget(line).open({}), UsageError, cause)
    ),
  );
});

systemTest("a bridge that stays silent is refused", async () => {
  const open = (line: string, timeout: number) => () => bridgeTarget(line).open({ timeout });
  await assertRejects(open("cat", 50), UsageError, "No greeting");
  await assertRejects(open(bridgeThat(":"), 2000), UsageError, "No answer to its first call");
});

systemTest("a fault in one case fails that case, and the run goes on", async (folder) => {
  const faults = [
    ["kill -SEGV $$", "crash", "Killed by SIGSEGV"],
    ["echo panic >&2; exit 101", "crash", "Exited with status 101: panic"],
    ["echo debug", "crash", 'stray line "debug"'],
    ["printf 'reject a\\nreject b\\n'; continue", "crash", 'stray line "reject b"'],
    ["printf 'data 9\\nfoo'; continue", "timeout", "announced 9 bytes and a newline, but sent 3"],
    ["echo fault Wrote past the room; continue", "wrong_output", "Wrote past the room"],
    ["yes 'data 4000\n'\"$(printf %4000s)\"", "wrong_output", "Endless output"],
  ];
  await Promise.all(faults.map(async ([fault, reason, detail], index) => {
    const once = `[ $n = 3 ] && mkdir '${folder}/${index}' 2>/dev/null`;
    const line = bridgeThat(`if ${once}; then ${fault}; fi; ${REJECT}`);
    const timeout = reason === "timeout" ? 2000 : undefined;
    const [failed, next] = await judge(line, [INVALID, BAD_CRC], timeout);
    assertEquals([failed.reason, next.outcome], [reason, "pass"], fault);
    assertStringIncludes(failed.detail!, detail);
  }));
});

systemTest("a bridge can skip a case, and a case skips what no offer has", async () => {
  const results = await judge(bridgeThat("echo skip No such call"), [
    INVALID,
    "raw/view/every-offset",
  ]);
  assertEquals(results.map(({ outcome, detail }) => [outcome, detail]), [
    ["skip", "No such call"],
    ["skip", "Needs the raw format"],
  ]);
});

systemTest("a skip names the feature that is missing, if any offer has the function", async () => {
  const offers = greet("decompress gzip\\noffer decompressSteps gzip");
  const [{ lacks }] = await judge(bridgeThat(REJECT, offers), ["gzip/step-header/short-buffers"]);
  assertEquals(lacks, { kind: "feature", anyOf: ["readHeader"] });
});

systemTest("a case fails if any one offer fails it", async () => {
  const offers = greet("decompress gzip\\noffer decompressStream gzip");
  const answer = `case $verb in decompress) ${REJECT};; close) echo end;; esac`;
  const [{ detail }] = await judge(bridgeThat(answer, offers), [INVALID]);
  assertStringIncludes(detail!, "decompressStream accepted it");
});

systemTest("the requests of a coder carry its steps, parameters, header and bound", async () => {
  const answer = `case $verb in
    set) ;;
    step) echo "$argument" | tr , '\\n' | sed 's/.*/data 1\\nx\\nread 1/'; echo end;;
    finish) printf 'read %s\\ndone\\n' $((count + 1));;
    params) printf 'data 2\\nab\\ndone\\n';;
    header) printf 'set name 1\\n\\351\\nset os 1\\n3\\nset text 1\\n0\\nend\\n';;
    bound) echo "bound 1$argument"; echo end;;
    *) echo end;;
  esac`;
  const bridge = new Bridge({
    argv: ["sh", "-c", bridgeThat(answer, greet("compressSteps raw room"))],
  });
  try {
    const { offers: [offer] } = await bridge.greeting;
    const { compressSteps } = new Calls(bridge, { offer }).implementation("");
    const coder = await compressSteps!.open({ format: "raw" });
    // More rooms than one request holds.
    const steps = await coder.steps!(new Uint8Array(500), { rooms: Array(450).fill(1) });
    assertEquals(steps, Array(450).fill({ read: 1, output: Uint8Array.of(120), done: false }));
    assertEquals(await coder.setParams!({ level: 1, room: 9 }), {
      output: Uint8Array.of(97, 98),
      done: true,
    });
    assertEquals(await coder.header!(), { name: "é", os: 3, text: false });
    assertEquals(await coder.bound!(23), 123);
    const overread = async () => await coder.step(new Uint8Array(2), { room: 1, flush: "finish" });
    await assertRejects(overread, Error, "Read 3 of 2 bytes");
  } finally {
    bridge.stop();
    await bridge.ended;
  }
});
