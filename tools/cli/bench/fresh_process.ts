// What is measured in a process of its own, and the size of bundles, which are built in one.
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { runBriefly } from "../../targets/process/child.ts";
import { type Launch, QUIET_DENO } from "../../targets/process/launch.ts";
import { scratchFolder } from "../../targets/process/supervisor.ts";
import { UsageError } from "../../targets/usage_error.ts";
import type { Bundle } from "./bench_report.ts";

/** Runs a script whose last line of output is JSON, and gives that and the milliseconds taken. */
export async function runFresh<Answer>(
  launch: Launch,
  { input, timeout }: { input?: Uint8Array; timeout: number },
): Promise<{ answer: Answer; milliseconds: number }> {
  const start = performance.now();
  const ending = await runBriefly(launch, { input, timeout });
  const milliseconds = performance.now() - start;
  if (!ending) throw new Error(`Printed without end, or gave no answer in ${timeout / 1000} s`);
  if (ending.status !== 0) throw new Error(ending.complaint);
  return { answer: JSON.parse(ending.output.trim().split("\n").at(-1)!), milliseconds };
}

interface Library {
  specifier: string;
  /** The names of its calls for gzip. */
  compress: string;
  decompress: string;
  crc32?: string;
}

/** The built-in targets that a program imports as source. */
export const LIBRARIES: Record<string, Library> = {
  flatecheck: {
    specifier: import.meta.resolve("../../../codec.ts"),
    compress: "compress",
    decompress: "decompress",
    crc32: "crc32",
  },
  pako: { specifier: "npm:pako@3.0.3", compress: "gzip", decompress: "ungzip" },
  fflate: { specifier: "npm:fflate@^0.8.4", compress: "gzipSync", decompress: "gunzipSync" },
};

/** The first run downloads esbuild. */
const BUNDLE_TIMEOUT = 120_000;

/** Bundles each call of each of `targets` alone with `deno bundle`, which runs esbuild. */
export async function measureBundles(targets: readonly string[]): Promise<Bundle[]> {
  const names = targets.filter((name) => Object.hasOwn(LIBRARIES, name));
  if (names.length === 0) {
    const known = Object.keys(LIBRARIES).join(", ");
    throw new UsageError(`Cannot measure bundles: expected one of the targets ${known}`);
  }
  const [entry, output] = ["entry.js", "bundle.js"].map((name) => join(scratchFolder(), name));
  const flags = ["--no-config", "--minify", "--platform=browser", `--output=${output}`];
  const bundles: Bundle[] = [];
  for (const imports of ["decompress", "compress", "crc32", "everything"] as const) {
    for (const implementation of names) {
      const library = LIBRARIES[implementation];
      const list = imports === "everything" ? "*" : library[imports] && `{ ${library[imports]} }`;
      if (!list) continue;
      await Deno.writeTextFile(entry, `export ${list} from ${JSON.stringify(library.specifier)};`);
      const launch = { argv: [Deno.execPath(), "bundle", ...flags, entry], env: QUIET_DENO };
      const ending = await runBriefly(launch, { timeout: BUNDLE_TIMEOUT });
      if (ending?.status !== 0) {
        throw new UsageError(`Cannot bundle ${implementation}: ${ending?.complaint ?? "it hung"}`);
      }
      const code = await Deno.readFile(output);
      const gzipped = gzipSync(code, { level: 9 }).length;
      bundles.push({ implementation, imports, minified: code.length, gzipped });
    }
  }
  return bundles;
}
