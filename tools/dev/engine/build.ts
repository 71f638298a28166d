// Compiles lib/engine/assembly into lib/engine/wasm_binary.ts. With --check, only compares.
import asc from "npm:assemblyscript@0.28.20/asc";
import { toBase64 } from "../../../lib/format/text.ts";
import { EXIT_FAILURE } from "../../cli/common/output.ts";

const SOURCE = new URL("../../../lib/engine/assembly/", import.meta.url);
const TARGET = new URL("../../../lib/engine/wasm_binary.ts", import.meta.url);
const ENTRIES = {
  CHECKSUMS_WASM: "checksums.ts",
  INFLATE_WASM: "inflate/index.ts",
  DEFLATE_WASM: "deflate/index.ts",
};
const FLAGS = "-O3 --noAssert --runtime stub --enable simd --use abort= --outFile engine.wasm";

/**
 * The source is written for Deno's formatter and linter. They cannot parse a decorator on a function,
 * so it is a comment, and they want `type` in imports, which AssemblyScript does not know.
 */
function readSource(name: string): string | null {
  try {
    return Deno.readTextFileSync(new URL(name, SOURCE))
      .replaceAll("// @inline", "@inline")
      .replace(/^import [^;]+;/gm, (statement) => statement.replace(/\btype /g, ""));
  } catch {
    return null;
  }
}

async function compile(entry: string): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([entry, ...FLAGS.split(" ")], {
    readFile: readSource,
    writeFile: (_name: string, contents: string | Uint8Array) => {
      if (contents instanceof Uint8Array) binary = contents;
    },
    listFiles: () => [],
  });
  if (error || !binary) throw new Error(`Cannot compile ${entry}: ${error}\n${stderr}`);
  return binary;
}

let module = "// Generated from lib/engine/assembly by `deno task build:engine`. Do not edit.\n";
const sizes: string[] = [];
for (const [name, entry] of Object.entries(ENTRIES)) {
  const binary = await compile(entry);
  module += `\nexport const ${name}: string =\n  "${toBase64(binary)}";\n`;
  sizes.push(`${entry} is ${binary.length} bytes`);
}
if (!Deno.args.includes("--check")) {
  await Deno.writeTextFile(TARGET, module);
  console.log(`Built the engine: ${sizes.join(", ")}`);
} else if (module !== await Deno.readTextFile(TARGET)) {
  console.error("The Wasm module is not current: run `deno task build:engine`");
  Deno.exit(EXIT_FAILURE);
}
