// Adapters for what runtimes have built in. The source of each function also runs in Node, Bun and
// Chromium, so it refers to nothing outside itself.
import type { Duplex } from "node:stream";
import type { Coder } from "../../../lib/conformance/coder.ts";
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

  const strategies = { default: 0, filtered: 1, huffmanOnly: 2, rle: 3, fixed: 4 };
  const flushes = { sync: zlib.constants.Z_SYNC_FLUSH, full: zlib.constants.Z_FULL_FLUSH };

  function settings(options: EncoderOptions): Zlib.ZlibOptions {
    const { level, windowBits, memLevel, dictionary, strategy, flush } = options;
    return {
      ...{ level, windowBits, memLevel, dictionary },
      strategy: strategy && strategies[strategy],
      flush: flush && flushes[flush],
    };
  }

  /** A stream of node:zlib takes all input and gives all output, so a step has no room. */
  function toCoder(
    create: (settings: Zlib.ZlibOptions) => Zlib.Gzip,
    options: EncoderOptions,
  ): Coder {
    const pieces: Uint8Array[] = [];
    let { level = -1, strategy = "default" } = options;
    let failure: NodeJS.ErrnoException | undefined;
    let isOver = false;
    let wake = () => {};
    let stream = open();

    function open(): Zlib.Deflate {
      return create(settings(options))
        .on("data", (piece) => pieces.push(piece))
        .on("error", (error) => (failure = error, wake()))
        .on("end", () => wake()) as Zlib.Deflate;
    }

    /** Starts `action`, and waits for its callback or for the end of the stream. */
    function perform(action: (callback: () => void) => void): Promise<void> {
      return new Promise((resolve) => action(wake = resolve));
    }

    function takeOutput(): Uint8Array {
      // This gives the pieces that the stream still holds to the listener.
      while (stream.read() !== null);
      const output = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
      pieces.splice(0).reduce((at, piece) => (output.set(piece, at), at + piece.length), 0);
      return output;
    }

    return {
      async step(input, { flush }) {
        const before = stream.bytesWritten;
        if (!isOver && flush === "finish") await perform(() => stream.end(input));
        else if (!isOver) {
          await perform((callback) => stream.write(input, callback));
          if (flush) await perform((callback) => stream.flush(flushes[flush as "sync"], callback));
        }
        // Z_BUF_ERROR is how it says that the input ends too early.
        if (failure && failure.code !== "Z_BUF_ERROR") throw failure;
        const read = failure ? input.length : stream.bytesWritten - before;
        isOver ||= flush === "finish" || read < input.length;
        return { read, output: takeOutput(), done: isOver && !failure };
      },
      async setParams(params) {
        ({ level = level, strategy = strategy } = params);
        await perform((callback) => stream.params(level, strategies[strategy], callback));
        if (failure) throw failure;
        return { output: takeOutput(), done: true };
      },
      reset() {
        if (!isOver && !failure) return stream.reset();
        // A stream that has ended or failed is closed, and only a new one can take its place.
        stream.removeAllListeners("data").removeAllListeners("end").destroy();
        [stream, failure, isOver, pieces.length] = [open(), undefined, false, 0];
      },
      close: () => void stream.destroy(),
    };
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

  // Its docs offer reset() and params() for inflate and deflate only, and not for gzip.
  const reading = ["errors", "window", "reset", "read"] as const;
  const writing = ["fullFlush", "reset", "setLevel", "setStrategy"] as const;
  return {
    name: "node:zlib",
    formats: ["gzip", "zlib", "raw"],
    supports: ["level", "windowBits", "memLevel", "strategy", "dictionary", "flush"],
    decompress: (data, options) => decode[options.format](data, settings(options)),
    compress: (data, options) => encode[options.format](data, settings(options)),
    decompressStream: (options) => toStream(decoders[options.format](settings(options))),
    compressStream: (options) => toStream(encoders[options.format](settings(options))),
    decompressSteps: {
      // Gunzip goes on to later members by itself.
      supports: { gzip: ["errors", "window"], zlib: reading, raw: reading },
      open: (options) => toCoder(decoders[options.format], options),
    },
    compressSteps: {
      supports: { gzip: ["fullFlush"], zlib: writing, raw: writing },
      open: (options) => toCoder(encoders[options.format], options),
    },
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
