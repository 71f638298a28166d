import { range } from "../../../lib/assembler/mod.ts";
import type { EncoderOptions } from "../../../lib/conformance/implementation.ts";
import { openBridge } from "../bridge/open_bridge.ts";
import {
  chromiumLaunch,
  goLaunch,
  javaLaunch,
  nodeZlibLaunch,
  pythonLaunch,
  rustLaunch,
  webStreamsLaunch,
} from "../bridge/runtimes.ts";
import { type Command, openCommand } from "../command/open_command.ts";
import { canLoad, openLibz, SYSTEM_ZLIB } from "../libz/libz_target.ts";
import { moduleUrl } from "../module/load_module.ts";
import { ADAPTER_LOADER, MODULE_LOADER, openModule } from "../module/open_module.ts";
import { runBriefly } from "../process/child.ts";
import { findExecutable, type Launch } from "../process/launch.ts";
import type { Grader, Settings, Target } from "../target.ts";
import { UsageError } from "../usage_error.ts";

/** An implementation that `conform` knows by name. */
interface Builtin {
  name: string;
  /** What is graded. */
  summary: string;
  /** The names that its program goes by, and how to get it. Absent if Deno is all that it needs. */
  program?: { names: string[]; install: string; isLibrary?: boolean };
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
  {
    name: "zlib",
    summary: "the system's zlib library",
    program: { names: [SYSTEM_ZLIB], install: "apt install zlib1g", isLibrary: true },
    open: (settings, file) => openLibz({ target: "zlib", file }, settings),
  },
  bridged("node", { summary: "Node's zlib", program: NODE, launch: nodeZlibLaunch }),
  bridged("node-web", { summary: "Node's web streams", program: NODE, launch: webStreamsLaunch }),
  bridged("bun", { summary: "Bun's node:zlib", program: BUN, launch: nodeZlibLaunch }),
  bridged("bun-web", { summary: "Bun's web streams", program: BUN, launch: webStreamsLaunch }),
  bridged("chromium", {
    summary: "Chromium's web streams",
    program: {
      names: ["chromium", "chromium-browser", "google-chrome", "chrome"],
      install: "apt install chromium",
    },
    launch: chromiumLaunch,
  }),
  bridged("python", {
    summary: "Python's gzip and zlib modules",
    program: { names: ["python3", "python"], install: "apt install python3" },
    launch: pythonLaunch,
  }),
  bridged("java", {
    summary: "Java's java.util.zip",
    program: { names: ["java"], install: "apt install default-jdk-headless" },
    launch: javaLaunch,
  }),
  bridged("go", {
    summary: "Go's compress packages",
    program: { names: ["go"], install: "apt install golang-go" },
    launch: goLaunch,
  }),
  bridged("rust", {
    summary: "Rust's flate2 crate",
    program: { names: ["cargo"], install: "apt install cargo librust-flate2-dev" },
    launch: rustLaunch,
  }),
  gzipTool("gzip", { summary: "the gzip command", levels: range(1, 9), warningStatus: 2 }),
  gzipTool("pigz", {
    summary: "the pigz command",
    levels: range(0, 9),
    lacks: { "gzip/header/zlib-instead": "a way to ask for gzip alone: it reads zlib by design" },
  }),
  gzipTool("libdeflate", {
    summary: "the libdeflate-gzip command",
    argv: ["libdeflate-gzip"],
    debianPackage: "libdeflate-tools",
    levels: range(1, 12),
    warningStatus: 2,
  }),
  gzipTool("igzip", {
    summary: "ISA-L's igzip command",
    debianPackage: "isal",
    levels: range(0, 3),
  }),
  gzipTool("busybox", { summary: "BusyBox's gzip command", argv: ["busybox", "gzip"] }),
];

/** The path of the program that `builtin` runs in, or undefined where it is not installed. */
export function executableOf({ program }: Builtin): string | undefined {
  if (program?.isLibrary) return program.names.find(canLoad);
  return program ? program.names.map(findExecutable).find(Boolean) : Deno.execPath();
}

function inDeno(name: string, summary: string): Builtin {
  return {
    name,
    summary,
    open: (settings) => openModule({ target: name, loader: ADAPTER_LOADER }, settings),
  };
}

interface Runtime extends Pick<Builtin, "summary" | "program"> {
  launch(executable: string): Launch | Promise<Launch>;
}

function bridged(name: string, { launch, ...about }: Runtime): Builtin {
  return {
    name,
    ...about,
    open: async (settings, executable) =>
      openBridge({ name, launch: await launch(executable) }, settings),
  };
}

interface GzipTool extends Pick<Command, "levels" | "warningStatus" | "lacks"> {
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
        supports: habits.levels ? ["level"] : [],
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
    return {
      args: [target],
      open: (settings) => openModule({ target, loader: MODULE_LOADER, source: url.href }, settings),
    };
  }
  const executable = executableOf(builtin);
  if (executable) return { args: [target], open: (settings) => builtin.open(settings, executable) };
  const { names: [program], install, isLibrary } = builtin.program!;
  const problem = `${program} is not ${isLibrary ? "installed" : "on PATH"}`;
  throw new UsageError(
    `Cannot grade ${target}: ${problem}, get it with a command such as "${install}"`,
  );
}
