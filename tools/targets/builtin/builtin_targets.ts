import { join } from "node:path";
import type { EncoderOptions } from "../../../lib/conformance/implementation.ts";
import { adaptNodeZlib, adaptWebStreams } from "../adapters/runtime_apis.ts";
import { RELAY_URL } from "../bridge/chromium_relay.ts";
import { nodeProgram } from "../bridge/javascript_bridge.ts";
import { openBridge } from "../bridge/open_bridge.ts";
import { type Command, openCommand } from "../command/open_command.ts";
import { moduleUrl } from "../module/load_module.ts";
import { openModule } from "../module/open_module.ts";
import { runBriefly } from "../process/child.ts";
import { denoLaunch, findExecutable } from "../process/launch.ts";
import { scratchFolder } from "../process/supervisor.ts";
import type { Grader, Settings, Target } from "../target.ts";
import { UsageError } from "../usage_error.ts";
import JAVA_BRIDGE from "../bridge/JavaBridge.java" with { type: "text" };
import PYTHON_BRIDGE from "../bridge/python_bridge.py" with { type: "text" };

/** An implementation that `conform` knows by name. */
interface Builtin {
  name: string;
  /** What is graded. */
  summary: string;
  /** The names that its program goes by, and how to get it. Absent if Deno is all that it needs. */
  program?: { names: string[]; install: string };
  open(settings: Settings, executable: string): Promise<Grader>;
}

const NODE = { names: ["node"], install: "apt install nodejs" };
const BUN = { names: ["bun"], install: "npm install -g bun" };

export const BUILTINS: readonly Builtin[] = [
  inDeno("flatecheck", "this project's codec"),
  inDeno("pako", "the npm package"),
  inDeno("fflate", "the npm package"),
  inDeno("node:zlib", "Deno's node:zlib"),
  inDeno("CompressionStream", "Deno's web streams"),
  { ...nodeZlib("node"), summary: "Node's zlib", program: NODE },
  { ...nodeWebStreams("node-web"), summary: "Node's web streams", program: NODE },
  { ...nodeZlib("bun"), summary: "Bun's node:zlib", program: BUN },
  { ...nodeWebStreams("bun-web"), summary: "Bun's web streams", program: BUN },
  {
    name: "chromium",
    summary: "Chromium's web streams",
    program: {
      names: ["chromium", "chromium-browser", "google-chrome", "chrome"],
      install: "apt install chromium",
    },
    open(settings, executable) {
      const launch = denoLaunch(RELAY_URL, { argument: executable });
      // The browser's profile goes there, and is removed with it.
      launch.env = { ...launch.env, TMPDIR: scratchFolder() };
      return openBridge({ name: "chromium", profile: "web", streamsOnly: true, launch }, settings);
    },
  },
  {
    name: "python",
    summary: "Python's gzip and zlib modules",
    program: { names: ["python3", "python"], install: "apt install python3" },
    open: (settings, executable) =>
      openBridge({
        name: "python",
        supports: ["level", "windowBits", "dictionary", "flush"],
        launch: { argv: [executable, "-I", saved("python_bridge.py", PYTHON_BRIDGE)] },
      }, settings),
  },
  {
    name: "java",
    summary: "the streams of java.util.zip",
    program: { names: ["java"], install: "apt install default-jdk-headless" },
    open(settings, executable) {
      const flags = ["-Xmx512m", "-XX:+UseSerialGC", "-XX:-UsePerfData"];
      const argv = [executable, ...flags, saved("JavaBridge.java", JAVA_BRIDGE)];
      // GZIPOutputStream has no choice of level.
      return openBridge(
        { name: "java", supports: ["flush"], streamsOnly: true, launch: { argv } },
        settings,
      );
    },
  },
  // Only pigz has all of the levels 0 to 9.
  gzipTool("gzip", { summary: "the gzip command", warningStatus: 2 }),
  gzipTool("pigz", {
    summary: "the pigz command",
    supports: ["level"],
    lacks: { "gzip/header/zlib-instead": "a way to ask for gzip alone: it reads zlib by design" },
  }),
  gzipTool("libdeflate", {
    summary: "the libdeflate-gzip command",
    argv: ["libdeflate-gzip"],
    debianPackage: "libdeflate-tools",
    warningStatus: 2,
  }),
  gzipTool("igzip", { summary: "ISA-L's igzip command", debianPackage: "isal" }),
  gzipTool("busybox", { summary: "BusyBox's gzip command", argv: ["busybox", "gzip"] }),
];

/** The path of the program that `builtin` runs in, or undefined where it is not installed. */
export function executableOf({ program }: Builtin): string | undefined {
  return program ? program.names.map(findExecutable).find(Boolean) : Deno.execPath();
}

function inDeno(name: string, summary: string): Builtin {
  return { name, summary, open: (settings) => openModule({ target: name }, settings) };
}

function nodeZlib(name: string): Pick<Builtin, "name" | "open"> {
  return {
    name,
    async open(settings, executable) {
      const { supports } = adaptNodeZlib(await import("node:zlib"));
      const program = nodeProgram(`(${adaptNodeZlib})(require("node:zlib"))`);
      const launch = { argv: [executable, saved(`${name}.cjs`, program)] };
      return openBridge({ name, supports, launch }, settings);
    },
  };
}

function nodeWebStreams(name: string): Pick<Builtin, "name" | "open"> {
  return {
    name,
    open(settings, executable) {
      const argv = [executable, saved(`${name}.cjs`, nodeProgram(`(${adaptWebStreams})()`))];
      return openBridge({ name, profile: "web", streamsOnly: true, launch: { argv } }, settings);
    },
  };
}

function saved(name: string, source: string): string {
  const path = join(scratchFolder(), name);
  Deno.writeTextFileSync(path, source);
  return path;
}

interface GzipTool extends Pick<Command, "supports" | "warningStatus" | "lacks"> {
  summary: string;
  argv?: string[];
  debianPackage?: string;
}

function gzipTool(name: string, tool: GzipTool): Builtin {
  const { summary, argv: [program, ...applet] = [name], debianPackage = name, ...habits } = tool;
  return {
    name,
    summary,
    program: { names: [program], install: `apt install ${debianPackage}` },
    async open(settings, executable) {
      // These variables would add options of the user's.
      const launch = (...flags: string[]) => ({
        argv: [executable, ...applet, ...flags],
        env: { GZIP: undefined, PIGZ: undefined },
      });
      const about = await runBriefly({ argv: [executable, applet.length > 0 ? "--help" : "-V"] });
      if (about?.status !== 0) {
        throw new UsageError(`Cannot start ${name}: ${about?.complaint ?? "No answer"}`);
      }
      return openCommand({
        name,
        formats: ["gzip"],
        ...habits,
        version: /\d+(\.\d+)+/.exec(about.output + about.complaint)?.[0],
        decompress: () => launch("-d", "-c"),
        compress: ({ level }: EncoderOptions) =>
          launch("-c", ...(level === undefined ? [] : [`-${level}`])),
      }, settings);
    },
  };
}

/** The target that an argument names: one that is built in, or a module. */
export function resolveTarget(target: string): Target {
  const builtin = BUILTINS.find(({ name }) => name === target);
  if (!builtin) {
    const url = moduleUrl(target, BUILTINS.map(({ name }) => name));
    return { args: [target], open: (settings) => openModule({ target, url }, settings) };
  }
  const executable = executableOf(builtin);
  if (executable) return { args: [target], open: (settings) => builtin.open(settings, executable) };
  const { names: [program], install } = builtin.program!;
  throw new UsageError(
    `Cannot grade ${target}: ${program} is not on PATH, get it with a command such as "${install}"`,
  );
}
