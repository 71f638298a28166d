// Uses the codec and the suite as a program would. It is plain JavaScript, for any runtime.

/** Gives the same result wherever `library` works. `Worker` is the runtime's class of threads. */
export async function probe(library, Worker) {
  const data = sampleData();
  const digests = {};
  for (const engine of ["auto", "pako"]) {
    for (let level = 0; level <= 9; level++) {
      const options = { engine, level, format: ["gzip", "zlib", "raw"][level % 3] };
      const compressed = library.compress(data.subarray(0, 50_000), options);
      digests[`${engine} ${level}`] = await digestOf(compressed);
    }
  }
  const whole = library.compress(data);
  const { threaded, usesThreads } = await compressOnThreads(library, { data, Worker });
  // Every third case reaches all parts of the suite.
  const shard = { index: 1, count: 3 };
  const { corpusVersion, results } = await library.runConformance(implementationOf(library), {
    shard,
  });
  const idsOf = (wanted) => results.filter(({ outcome }) => outcome === wanted).map(({ id }) => id);
  return {
    digests,
    roundTrips: await digestOf(library.decompress(whole)) === await digestOf(data),
    threadsAgree: await digestOf(threaded) === await digestOf(whole),
    usesThreads,
    whole: await digestOf(whole),
    corpusVersion,
    cases: results.length,
    failed: idsOf("fail"),
    // These four functions have no steps, strategy or memory level to offer.
    skipped: results.filter(({ lacks }) => lacks && !/Steps|strategy|memLevel/.test(lacks.anyOf)),
  };
}

function implementationOf({ compress, decompress, CompressStream, DecompressStream }) {
  return {
    name: "flatecheck",
    formats: ["gzip", "zlib", "raw"],
    supports: ["level", "windowBits", "dictionary", "header", "flush"],
    compress,
    decompress,
    compressStream: (options) => new CompressStream(options),
    decompressStream: (options) => new DecompressStream(options),
  };
}

/** Without threads or WebAssembly the codec goes on in silence, so this watches for their work. */
async function compressOnThreads({ CompressStream }, { data, Worker }) {
  const { postMessage } = Worker.prototype;
  let usesThreads = false;
  Worker.prototype.postMessage = function (message, transfer) {
    usesThreads ||= transfer?.length > 0;
    return postMessage.call(this, message, transfer);
  };
  try {
    const stream = new Blob([data]).stream().pipeThrough(new CompressStream({ threads: 2 }));
    const threaded = await new Response(stream).arrayBuffer();
    return { threaded, usesThreads };
  } finally {
    Worker.prototype.postMessage = postMessage;
  }
}

function sampleData() {
  const lines = Array.from({ length: 200_000 }, (_, index) => `line ${index * index % 99_991} é\n`);
  return new TextEncoder().encode(lines.join(""));
}

async function digestOf(bytes) {
  return btoa(String.fromCharCode(...new Uint8Array(await crypto.subtle.digest("SHA-256", bytes))));
}
