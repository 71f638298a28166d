// How each bridge that is built in is started. Those in Go and Rust are compiled on first use.
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { adaptNodeZlib, adaptWebStreams } from "../adapters/runtime_apis.ts";
import { runBriefly } from "../process/child.ts";
import { denoLaunch, type Launch } from "../process/launch.ts";
import { scratchFolder } from "../process/supervisor.ts";
import { UsageError } from "../usage_error.ts";
import { RELAY_URL } from "./chromium_relay.ts";
import { nodeProgram } from "./javascript_bridge.ts";
import JAVA_BRIDGE from "./programs/Bridge.java" with { type: "text" };
import GO_BRIDGE from "./programs/bridge.go" with { type: "text" };
import PYTHON_BRIDGE from "./programs/bridge.py" with { type: "text" };
import RUST_MANIFEST from "./programs/rust/Cargo.toml" with { type: "text" };
import RUST_BRIDGE from "./programs/rust/main.rs" with { type: "text" };

const BUILD_MILLISECONDS = 600_000;
const EXE = Deno.build.os === "windows" ? ".exe" : "";
/** Where Debian's librust-*-dev packages put their crates. */
const DEBIAN_CRATES = "/usr/share/cargo/registry";
const DEBIAN_CONFIG = `
[source.crates-io]
replace-with = "debian"
[source.debian]
directory = "${DEBIAN_CRATES}"
`;

/** `executable` is Node or Bun. */
export function nodeZlibLaunch(executable: string): Launch {
  const program = nodeProgram(`(${adaptNodeZlib})(require("node:zlib"))`);
  return { argv: [executable, saved("bridge.cjs", program)] };
}

/** `executable` is Node or Bun. */
export function webStreamsLaunch(executable: string): Launch {
  return { argv: [executable, saved("bridge.cjs", nodeProgram(`(${adaptWebStreams})()`))] };
}

export function chromiumLaunch(executable: string): Launch {
  const launch = denoLaunch(RELAY_URL, { argument: executable });
  // The browser's profile goes there, and is removed with it.
  return { ...launch, env: { ...launch.env, TMPDIR: scratchFolder() } };
}

export function pythonLaunch(python: string): Launch {
  return { argv: [python, "-I", saved("bridge.py", PYTHON_BRIDGE)] };
}

export function javaLaunch(java: string): Launch {
  const flags = ["-Xmx512m", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-XX:TieredStopAtLevel=1"];
  return { argv: [java, ...flags, saved("Bridge.java", JAVA_BRIDGE)] };
}

export function goLaunch(go: string): Promise<Launch> {
  return compiled({
    name: "go",
    files: { "bridge.go": GO_BRIDGE },
    identify: [[go, "version"], [go, "env", "GOROOT", "GOFLAGS"]],
    build: [go, "build", "-o", `bridge${EXE}`, "bridge.go"],
    product: "bridge",
    env: { GOOS: undefined, GOARCH: undefined },
  });
}

/** It takes flate2 from Debian's package where that is installed, and else from crates.io. */
export function rustLaunch(cargo: string): Promise<Launch> {
  const crates = existsSync(DEBIAN_CRATES)
    ? Array.from(Deno.readDirSync(DEBIAN_CRATES), ({ name }) => name).sort()
    : [];
  const isOffline = crates.some((name) => /^flate2-1\./.test(name));
  return compiled({
    name: "rust",
    files: {
      "Cargo.toml": RUST_MANIFEST,
      "main.rs": RUST_BRIDGE,
      // The list makes an upgrade of a crate change the key in the cache.
      ...(isOffline && { ".cargo/config.toml": `${DEBIAN_CONFIG}# ${crates.join(" ")}\n` }),
    },
    identify: [[cargo, "--version"], [Deno.env.get("RUSTC") || "rustc", "--version"]],
    build: [cargo, "build", "--quiet", "--release", "--target-dir", "target"],
    product: "target/release/bridge",
    env: { CARGO_BUILD_TARGET: undefined },
  });
}

interface Build {
  name: string;
  /** The text of each source, by its path. */
  files: Record<string, string>;
  /** Commands whose output tells this compiler from any other. */
  identify: string[][];
  build: string[];
  /** The path of the program that `build` makes. */
  product: string;
  env: Launch["env"];
}

/** Starts a program from the cache, where it is kept under a digest of its source and compiler. */
async function compiled({ name, files, identify, build, product, env }: Build): Promise<Launch> {
  const cwd = folderOf(files);
  async function run(argv: string[]): Promise<string> {
    const result = await runBriefly({ argv, cwd, env }, { timeout: BUILD_MILLISECONDS });
    if (result?.status === 0) return result.output;
    throw new UsageError(`Cannot build the ${name} bridge: ${result?.complaint ?? "No answer"}`);
  }
  const compiler = await Promise.all(identify.map(run));
  const key = JSON.stringify([files, compiler, Deno.build.target]);
  const digest = createHash("sha256").update(key).digest("hex").slice(0, 16);
  const cached = join(cacheFolder(), `${name}-bridge-${digest}${EXE}`);
  if (existsSync(cached)) return { argv: [cached] };

  await run(build);
  const built = join(cwd, product + EXE);
  // Another run may be building it too. Each renames a complete copy, so neither sees half a file.
  const copy = `${cached}.${crypto.randomUUID()}`;
  try {
    Deno.mkdirSync(dirname(cached), { recursive: true });
    Deno.copyFileSync(built, copy);
    Deno.renameSync(copy, cached);
  } catch {
    // With no cache to write to, each run builds its own.
    await Deno.remove(copy).catch(() => {});
  }
  return { argv: [built] };
}

function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = Deno.env.toObject();
  const root = XDG_CACHE_HOME || LOCALAPPDATA || (HOME ? join(HOME, ".cache") : scratchFolder());
  return join(root, "flatecheck");
}

/** Writes `files` to a new folder. Our own sources may be at a URL, where no compiler finds them. */
function folderOf(files: Record<string, string>): string {
  const folder = Deno.makeTempDirSync({ dir: scratchFolder() });
  for (const [name, text] of Object.entries(files)) {
    Deno.mkdirSync(dirname(join(folder, name)), { recursive: true });
    Deno.writeTextFileSync(join(folder, name), text);
  }
  return folder;
}

function saved(name: string, source: string): string {
  return join(folderOf({ [name]: source }), name);
}
