import { assertEquals } from "@std/assert";
import { compress } from "../../../codec.ts";
import { sampleData, toHex } from "../../support/codec.ts";
import { run, systemTest } from "../../support/system.ts";

systemTest("without WebAssembly, auto writes and reads with pako", async () => {
  const text = new TextDecoder().decode(sampleData("prose", 5000));
  const script = `
    delete globalThis.WebAssembly;
    const codec = await import(${JSON.stringify(import.meta.resolve("../../../codec.ts"))});
    const stream = Deno.stdin.readable.pipeThrough(new codec.CompressStream({ threads: 2 }));
    const packed = await new Response(stream).bytes();
    console.log(packed.toHex(), codec.decompressText(packed).length);`;
  const { stdout } = await run(Deno.execPath(), ["eval", script], { input: text });
  assertEquals(stdout, `${toHex(compress(text, { engine: "pako" }))} ${text.length}\n`);
});
