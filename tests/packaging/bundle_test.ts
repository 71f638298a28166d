// What a bundler keeps of the codec. `deno bundle` is esbuild.
import { assert, assertEquals } from "@std/assert";
import { gzipSync } from "node:zlib";
import * as modules from "../../lib/engine/wasm_binary.ts";
import { ROOT, systemTest } from "../support/system.ts";
import { succeed } from "./outside.ts";

/** For each large part, text that survives minifying. */
const MARKS = { ...modules, pako: "max_lazy" };

async function bundle(folder: string, names: string) {
  const [entry, path] = [`${folder}/entry.ts`, `${folder}/bundle.js`];
  Deno.writeTextFileSync(entry, `export { ${names} } from ${JSON.stringify(`${ROOT}codec.ts`)};`);
  await succeed(Deno.execPath(), ["bundle", "--minify", "-o", path, entry], { cwd: ROOT });
  const text = Deno.readTextFileSync(path);
  const parts = Object.entries(MARKS).filter(([, mark]) => text.includes(mark));
  return { size: text.length, parts: parts.map(([name]) => name) };
}

systemTest("a bundle of decompress has at most 55 kB, and works without Wasm", async (folder) => {
  const { size, parts } = await bundle(folder, "decompress");
  assertEquals(parts, ["INFLATE_WASM"]);
  assert(size <= 55_000, `${size} bytes`);
  for (const prelude of ["", "delete globalThis.WebAssembly;"]) {
    const script = `${prelude}
      const { decompress } = await import("./bundle.js");
      Deno.stdout.writeSync(decompress(await new Response(Deno.stdin.readable).bytes()));`;
    const options = { cwd: folder, input: gzipSync("foo foo foo") };
    assertEquals((await succeed(Deno.execPath(), ["eval", script], options)).stdout, "foo foo foo");
  }
});

systemTest("a bundle of crc32 has at most 10 kB", async (folder) => {
  const { size, parts } = await bundle(folder, "crc32");
  assertEquals(parts, ["CHECKSUMS_WASM"]);
  assert(size <= 10_000, `${size} bytes`);
});

systemTest("only a bundle that encodes carries an encoder", async (folder) => {
  const decoding = Object.keys(await import("../../codec.ts"))
    .filter((name) => /^decompress|^(members|readHeader|readFile|openFile)$/i.test(name));
  assertEquals((await bundle(folder, decoding.join())).parts, ["INFLATE_WASM"]);
  assertEquals((await bundle(folder, "compress")).parts, ["DEFLATE_WASM", "pako"]);
});
