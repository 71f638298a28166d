// Finds zlib's functions in a shared library, under any of the names that they go by.
import { messageOf } from "../../../lib/format/text.ts";
import { UsageError } from "../usage_error.ts";
import { LONG_SIZE, type StreamLayout, streamLayout } from "./memory.ts";

export type Direction = "inflate" | "deflate";
type Pointer = Deno.PointerValue;

const ULONG = LONG_SIZE === 8 ? "u64" : "u32";
const ints = (count: number): "i32"[] => Array(count).fill("i32");

/** The parameters of each function after its `z_stream`. */
const PARAMETERS = {
  inflateInit2: ints(1),
  inflateInit2_: [...ints(1), "buffer", "i32"],
  inflate: ints(1),
  inflateEnd: [],
  inflateReset: [],
  inflateSetDictionary: ["pointer", "u32"],
  inflateGetHeader: ["pointer"],
  deflateInit2: ints(5),
  deflateInit2_: [...ints(5), "buffer", "i32"],
  deflate: ints(1),
  deflateEnd: [],
  deflateReset: [],
  deflateSetDictionary: ["pointer", "u32"],
  deflateSetHeader: ["pointer"],
  deflateParams: ints(2),
  deflateBound: [ULONG],
} satisfies Record<string, Deno.NativeType[]>;

export type FunctionName = keyof typeof PARAMETERS;
type Functions = { [name in FunctionName]?: (stream: Pointer, ...rest: unknown[]) => number };

/** zlib's own names, zlib-ng's, and those of a zlib that was built with Z_PREFIX. */
const DIALECTS = [
  { prefix: "", versionFunction: "zlibVersion", usualVersion: "1.2.11" },
  { prefix: "zng_", versionFunction: "zlibng_version", usualVersion: "2.0.0" },
  { prefix: "z_", versionFunction: "z_zlibVersion", usualVersion: "1.2.11" },
];

/** A library that has all that at least one direction needs. */
export interface Library {
  /** By their names in zlib.h. `inflateInit2` and `deflateInit2` work as the macros there do. */
  functions: Functions;
  layout: StreamLayout;
  version?: string;
}

/**
 * Loads the library `file`, which the user called `label`. A name without a folder is looked for
 * where the system keeps its libraries.
 */
export function openLibrary(file: string, label: string): Library {
  const refuse = (problem: string) => new UsageError(`Cannot load ${label}: ${problem}`);
  try {
    Deno.dlopen(file, {});
  } catch (error) {
    // The loader's message comes last, after Deno's own words and the path.
    const cause = messageOf(error).split(`${file}: `).at(-1);
    throw refuse(`${cause}, expected a shared library for this machine`);
  }
  const candidates = DIALECTS.map((dialect) => ({ ...dialect, ...look(file, dialect.prefix) }));
  const best = candidates.reduce((a, b) => b.own.length > a.own.length ? b : a);
  if (best.own.length === 0) {
    const lender = candidates.find(({ lender }) => lender)?.lender;
    throw refuse(
      lender ? `it has no zlib functions of its own, but uses those of ${lender}` : "it lacks " +
        `${list([...required("inflate"), ...required("deflate")])}, with or without the prefix ` +
        "zng_, expected a library with zlib's C API",
    );
  }

  const names = (["inflate", "deflate"] as const).flatMap((direction) => {
    const inDirection = (all: FunctionName[]) => all.filter((name) => name.startsWith(direction));
    const own = inDirection(best.own);
    // A complete codec cannot use the functions of another that it happens to be linked to. An
    // incomplete one is a wrapper, which leaves the rest to the library that it wraps.
    const usable = lacking(own, direction).length === 0 ? own : inDirection(best.found);
    const lacks = lacking(usable, direction).map((name) => best.prefix + name);
    if (usable.length > 0 && lacks.length > 0) {
      throw refuse(`it has ${best.prefix}${usable[0]}, but lacks ${list(lacks)}`);
    }
    return usable;
  });
  const layout = streamLayout({ isZlibNg: best.prefix === "zng_" });
  const version = versionOf(file, best.versionFunction);
  const functions = bind(file, { prefix: best.prefix, names });
  // The macros pass the version and the size of the struct, for the library to check.
  const checks = [new TextEncoder().encode(`${version ?? best.usualVersion}\0`), layout.size];
  for (const name of ["inflateInit2", "deflateInit2"] as const) {
    const init = functions[`${name}_`];
    if (init) functions[name] = (stream, ...rest) => init(stream, ...rest, ...checks);
  }
  return { functions, layout, version };
}

function required(direction: Direction): FunctionName[] {
  return [`${direction}Init2_`, direction, `${direction}End`];
}

/** Since version 2.1, zlib-ng has real functions in place of the macros. */
function lacking(names: FunctionName[], direction: Direction): FunctionName[] {
  const hasInit = names.includes(`${direction}Init2`);
  return required(direction).slice(hasInit ? 1 : 0).filter((name) => !names.includes(name));
}

function list(names: string[]): string {
  return new Intl.ListFormat("en-GB").format(names);
}

/** The loader also finds a function in the libraries that `file` is linked to: those are not `own`. */
function look(
  file: string,
  prefix: string,
): { found: FunctionName[]; own: FunctionName[]; lender?: string } {
  const names = Object.keys(PARAMETERS) as FunctionName[];
  const homes = new Map(names.map((name) => [name, homeOf(file, prefix + name)]));
  const found = names.filter((name) => homes.get(name) !== undefined);
  const own = found.filter((name) => homes.get(name) === file);
  return { found, own, lender: homes.get(found[0]) };
}

/** The library that defines `symbol` for `file`, if any does. */
function homeOf(file: string, symbol: string): string | undefined {
  let address: Pointer;
  try {
    address = Deno.dlopen(file, { [symbol]: { type: "pointer" } }).symbols[symbol];
  } catch {
    return undefined;
  }
  if (!file.startsWith("/")) return file;
  try {
    const system = Deno.dlopen(Deno.build.os === "darwin" ? "libSystem.dylib" : "libdl.so.2", {
      dladdr: { parameters: ["pointer", "buffer"], result: "i32" },
    });
    // The first of the four pointers in a Dl_info is the path.
    const info = new BigUint64Array(4);
    if (system.symbols.dladdr(address, info) === 0) return file;
    const home = Deno.UnsafePointerView.getCString(Deno.UnsafePointer.create(info[0])!);
    return Deno.realPathSync(home) === Deno.realPathSync(file) ? file : home;
  } catch {
    // This system cannot say.
    return file;
  }
}

function versionOf(file: string, name: string): string | undefined {
  const { symbols } = Deno.dlopen(file, {
    [name]: { parameters: [], result: "pointer", optional: true },
  });
  const text = symbols[name]?.();
  return text ? Deno.UnsafePointerView.getCString(text) : undefined;
}

function bind(
  file: string,
  { prefix, names }: { prefix: string; names: FunctionName[] },
): Functions {
  const definitions = names.map((name): [string, Deno.ForeignFunction] => [name, {
    name: prefix + name,
    parameters: ["pointer", ...PARAMETERS[name]],
    result: name === "deflateBound" ? ULONG : "i32",
  }]);
  return { ...Deno.dlopen(file, Object.fromEntries(definitions)).symbols };
}
