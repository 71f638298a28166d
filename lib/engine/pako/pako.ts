// Importers by URL have no import map, so pako is named in full, and only here. The version is exact
// because the pako engine promises stock zlib's bytes.
//
// pako does not declare that it has no side effects, so a bundler keeps 13 kB of it wherever it is
// imported, even if nothing uses it. The package.json beside this file declares that for this module,
// and a program that does not encode then carries none of pako. It has a folder of its own because
// `deno fmt` ignores deno.json for the files below a package.json.
export {
  Z_DEFAULT_STRATEGY,
  Z_FINISH,
  Z_FULL_FLUSH,
  Z_NO_FLUSH,
  Z_SYNC_FLUSH,
  zlibDeflate,
  zlibDeflateInit2,
  zlibDeflateSetDictionary,
  ZStream,
} from "npm:pako@3.0.3";
