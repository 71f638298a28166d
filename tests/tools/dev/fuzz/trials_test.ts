// The fuzzer's trials, on fixed seeds.
import { assert, assertEquals, assertThrows } from "@std/assert";
import { decompress, FlateError } from "../../../../codec.ts";
import { Random } from "../../../../lib/conformance/random.ts";
import { toBase64 } from "../../../../lib/format/text.ts";
import { drawDecodingTrial, runDecodingTrial } from "../../../../tools/dev/fuzz/decoding_trial.ts";
import { runEncodingTrial } from "../../../../tools/dev/fuzz/encoding_trial.ts";
import { ROOT, run, systemTest } from "../../../support/system.ts";

function forSeeds(count: number, trial: (seed: number) => void) {
  for (let seed = 1; seed <= count; seed++) {
    try {
      trial(seed);
    } catch (cause) {
      throw new Error(`The trial with seed ${seed} failed`, { cause });
    }
  }
}

Deno.test("both engines and the reference decoder agree on valid and damaged streams", () => {
  forSeeds(400, runDecodingTrial);
});

Deno.test("an input that ends after an empty code-length code is refused by both engines", () => {
  const bytes = Uint8Array.of(0x05, 0, 0, 0, 0);
  const codeOf = (engine: "auto" | "pako") =>
    assertThrows(() => decompress(bytes, { format: "raw", engine }), FlateError).code;
  assertEquals([codeOf("auto"), codeOf("pako")], ["bad_data", "truncated"]);
  // This trial draws such an input, and must not count the two codes as a finding.
  runDecodingTrial(422908093);
});

Deno.test("any data, options and chunks give one valid stream", () => {
  forSeeds(120, runEncodingTrial);
});

const ZLIB_VERDICTS = `
import base64, json, sys, zlib
for format, data, dictionary in json.load(sys.stdin):
    bits = {"gzip": 31, "zlib": 15, "raw": -15}[format]
    decoder = zlib.decompressobj(bits, base64.b64decode(dictionary))
    try:
        output = decoder.decompress(base64.b64decode(data))
        print(base64.b64encode(output).decode() if decoder.eof else "rejected")
    except zlib.error:
        print("rejected")
`;

systemTest("zlib accepts the streams that the codec accepts, with the same data", async () => {
  const trials = Array.from({ length: 400 }, (_, seed) => drawDecodingTrial(new Random(seed + 1)));
  const input = JSON.stringify(trials.map(({ bytes, options: { format, dictionary } }) => [
    format,
    toBase64(bytes),
    dictionary ? toBase64(dictionary) : "",
  ]));
  const verdicts = (await run("python3", ["-c", ZLIB_VERDICTS], { input })).stdout.split("\n");
  trials.forEach(({ bytes, options }, index) => {
    let ours = "rejected";
    try {
      ours = toBase64(decompress(bytes, { ...options, concatenated: false, trailing: "ignore" }));
    } catch (error) {
      if (!(error instanceof FlateError)) throw error;
    }
    assert(ours === verdicts[index], `The verdicts differ on seed ${index + 1}`);
  });
  const rejected = verdicts.filter((verdict) => verdict === "rejected").length;
  assert(rejected > 50 && rejected < 350, `${rejected} of 400 were rejected`);
}, { tools: ["python3"] });

systemTest("the fuzz task repeats a trial from its seed", async () => {
  const args = ["task", "--quiet", "fuzz", "--minutes", "0", "--seed", "7"];
  const { code, stdout } = await run(Deno.execPath(), args, { cwd: ROOT });
  assertEquals([code, stdout], [0, "1 trial from seed 7, 0 findings\n"]);
});
