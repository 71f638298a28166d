// Adapters for what runtimes have built in. The source of each function also runs in Node, Bun and
// Chromium, so it refers to nothing outside itself.
import type { Duplex } from "node:stream";
import type { EncoderOptions, Implementation } from "../../../lib/conformance/implementation.ts";
import type * as Zlib from "node:zlib";

export function adaptNodeZlib(zlib: typeof Zlib): Implementation {
  const decode = { gzip: zlib.gunzipSync, zlib: zlib.inflateSync, raw: zlib.inflateRawSync };
  const encode = { gzip: zlib.gzipSync, zlib: zlib.deflateSync, raw: zlib.deflateRawSync };
  const decoders = {
    gzip: zlib.createGunzip,
    zlib: zlib.createInflate,
    raw: zlib.createInflateRaw,
  };
  const encoders = { gzip: zlib.createGzip, zlib: zlib.createDeflate, raw: zlib.createDeflateRaw };

  function settings({ level, windowBits, dictionary, flush }: EncoderOptions): Zlib.ZlibOptions {
    return { level, windowBits, dictionary, flush: flush && zlib.constants.Z_SYNC_FLUSH };
  }

  // Duplex.toWeb would bring in faults of its own, and resolves a write before zlib has read it.
  function toStream(duplex: Duplex): ReadableWritablePair<Uint8Array, Uint8Array> {
    const output = duplex[Symbol.asyncIterator]();
    let resolveWrite = () => {};
    // The readable side reports errors. A stream that fails or ends early never calls back.
    duplex.on("error", () => {}).on("close", () => resolveWrite());
    return {
      readable: new ReadableStream({
        async pull(controller) {
          const { done, value } = await output.next();
          if (done) controller.close();
          else controller.enqueue(value);
        },
        cancel: () => void duplex.destroy(),
      }),
      writable: new WritableStream({
        write: (chunk) =>
          new Promise<void>((resolve) => {
            resolveWrite = resolve;
            if (duplex.destroyed) resolve();
            else duplex.write(chunk, () => resolve());
          }),
        close: () => void duplex.end(),
        abort: () => void duplex.destroy(),
      }),
    };
  }

  return {
    name: "node:zlib",
    formats: ["gzip", "zlib", "raw"],
    supports: ["level", "windowBits", "dictionary", "flush"],
    decompress: (data, options) => decode[options.format](data, settings(options)),
    compress: (data, options) => encode[options.format](data, settings(options)),
    decompressStream: (options) => toStream(decoders[options.format](settings(options))),
    compressStream: (options) => toStream(encoders[options.format](settings(options))),
  };
}

export function adaptWebStreams(): Implementation {
  const names = { gzip: "gzip", zlib: "deflate", raw: "deflate-raw" } as const;
  return {
    name: "CompressionStream",
    formats: ["gzip", "zlib", "raw"],
    profile: "web",
    decompressStream: ({ format }) => new DecompressionStream(names[format]),
    compressStream: ({ format }) => new CompressionStream(names[format]),
  };
}
