import type { Implementation } from "../../../lib/conformance/implementation.ts";
import { adaptNodeZlib, adaptWebStreams } from "../adapters/runtime_apis.ts";
import { type Loaded, loadModule, moduleUrl } from "./load_module.ts";

const ADAPTERS = new Map<string, () => Loaded | Promise<Loaded>>([
  ["flatecheck", () => import("../adapters/flatecheck.ts")],
  ["pako", () => import("../adapters/pako.ts")],
  ["fflate", () => import("../adapters/fflate.ts")],
  ["node:zlib", async () => partOfDeno(adaptNodeZlib(await import("node:zlib")))],
  ["CompressionStream", () => partOfDeno(adaptWebStreams())],
]);

/** The implementations that a Deno program can use, by name. */
export const DEFAULT_TARGETS: string[] = [...ADAPTERS.keys()];

function partOfDeno(implementation: Implementation): Loaded {
  return { implementation, version: `Deno ${Deno.version.deno}` };
}

/** Loads one of `DEFAULT_TARGETS`, or the module at a path or URL, into this process. */
export async function loadImplementation(target: string): Promise<Implementation> {
  const adapter = ADAPTERS.get(target);
  if (adapter) return (await adapter()).implementation;
  return loadModule(target, moduleUrl(target, DEFAULT_TARGETS).href);
}

/** Makes this file a loader for `host.ts`. `target` is one of `DEFAULT_TARGETS`. */
export function load(target: string): Loaded | Promise<Loaded> {
  return ADAPTERS.get(target)!();
}

/** The version of one of `DEFAULT_TARGETS`. */
export async function versionOf(target: string): Promise<string | undefined> {
  return (await ADAPTERS.get(target)?.())?.version;
}
