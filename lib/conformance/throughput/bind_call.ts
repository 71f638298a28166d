import { concatBytes } from "../../format/bytes.ts";
import {
  type BytePair,
  type DecoderOptions,
  type EncoderOptions,
  type Implementation,
  levelsOf,
  stepSupport,
} from "../implementation.ts";
import { Breakdown } from "../judge/breakdown.ts";
import { type Conversation, converse, isMessageApi } from "./messages.ts";
import { DEFAULT_LEVEL, type Workload } from "./throughput_report.ts";

/**
 * An implementation to time. Any `Implementation` is one; the members here add hot paths that the
 * suite does not grade.
 */
export interface TimedImplementation extends Implementation {
  /** Decodes all of `data` into `target`, which has exactly the size of the result. */
  decompressInto?(
    data: Uint8Array<ArrayBuffer>,
    target: Uint8Array<ArrayBuffer>,
    options: DecoderOptions,
  ): { written: number } | Promise<{ written: number }>;
  /** Opens a stream that encodes on several threads. */
  threadedCompressStream?(
    options: EncoderOptions & { threads: number },
  ): BytePair;
  /** Opens a stream that decodes BGZF on several threads. */
  threadedDecompressStream?(
    options: DecoderOptions & { threads: number },
  ): BytePair;
  /** The CRC-32 of `data`. */
  crc32?(data: Uint8Array<ArrayBuffer>): number;
  /** The Adler-32 of `data`. */
  adler32?(data: Uint8Array<ArrayBuffer>): number;
}

export const STREAM_CHUNK_SIZE = 64 * 1024;

/** The input of one call. */
export interface Sample {
  /** The uncompressed bytes. */
  plain: Uint8Array;
  /** What `input` must hold: `plain`, or that compressed. No implementation sees this array. */
  original: Uint8Array;
  input: Uint8Array<ArrayBuffer>;
  /** For the workloads of messages: views that together hold `input`. */
  conversation?: Conversation;
  /** Where `decompressInto` writes. */
  target?: Uint8Array<ArrayBuffer>;
}

/** The timed part. It gives a promise only where the implementation does. */
export type BoundCall = (sample: Sample) => unknown;

/** How to call an implementation: a workload without its data. */
export interface CallOptions
  extends Pick<Workload, "operation" | "format" | "level" | "api" | "threads"> {
  chunkSize?: number;
}

/** The call that does `workload`, or undefined where `implementation` does not offer it. */
export function bindCall(
  implementation: TimedImplementation,
  workload: CallOptions,
): BoundCall | undefined {
  const { operation, format, api, chunkSize = STREAM_CHUNK_SIZE } = workload;
  if (operation === "crc32" || operation === "adler32") {
    return implementation[operation] && (({ input }) => implementation[operation]!(input));
  }
  const options = optionsFor(implementation, workload);
  if (!options) return undefined;
  if (api === "into") {
    return implementation.decompressInto &&
      (({ input, target }) => implementation.decompressInto!(input, target!, { format }));
  }
  if (isMessageApi(api)) {
    const supports = stepSupport(implementation, { operation, format });
    const flush = operation === "compress" ? "sync" : undefined;
    if (!supports || (flush && !supports.includes("flush"))) return undefined;
    const open = () => implementation[`${operation}Steps`]!.open({ ...options });
    return ({ conversation }) => converse(conversation!, { open, flush });
  }
  if (api === "call" && implementation[operation]) {
    const call = implementation[operation].bind(implementation);
    return ({ input }) => call(input, { ...options });
  }
  const open = streamOpener(implementation, workload);
  if (!open) return undefined;
  if (isStreamApi(api)) return (sample) => collect(open(), sample, chunkSize);
  // Whoever has only a stream and wants one array writes one chunk and joins what comes out.
  return async (sample) => {
    const pieces = await collect(open(), sample, Infinity);
    return pieces.length === 1 ? pieces[0] : concatBytes(pieces);
  };
}

export function isStreamApi(api: Workload["api"]): boolean {
  return api === "stream" || api === "bgzf";
}

function optionsFor(
  { formats, supports, levels }: TimedImplementation,
  { format, level }: CallOptions,
): Pick<CallOptions, "format" | "level"> | undefined {
  if (!formats.includes(format)) return undefined;
  if (level !== undefined && supports?.includes("level")) {
    return levelsOf({ levels }).includes(level) ? { format, level } : undefined;
  }
  return level === undefined || level === DEFAULT_LEVEL ? { format } : undefined;
}

export function streamOpener(
  implementation: TimedImplementation,
  workload: CallOptions,
): (() => BytePair) | undefined {
  const { operation, threads } = workload;
  const options = optionsFor(implementation, workload);
  if (!options) return undefined;
  if (threads > 1) {
    const method = operation === "compress" ? "threadedCompressStream" : "threadedDecompressStream";
    return implementation[method] && (() => implementation[method]!({ ...options, threads }));
  }
  const method = operation === "compress" ? "compressStream" : "decompressStream";
  return implementation[method] && (() => implementation[method]!({ ...options }));
}

async function collect(
  pair: BytePair,
  { input, plain }: Sample,
  chunkSize: number,
): Promise<Uint8Array[]> {
  const pieces: Uint8Array[] = [];
  // Generous even for an encoder that adds a block to every small chunk.
  let room = 4 * plain.length + 2 ** 20;
  await drive(pair, { input, chunkSize }, (piece) => {
    pieces.push(piece);
    room -= piece.length;
    if (!(room >= 0)) throw new Breakdown("endless_output", "Endless output from the stream");
  });
  return pieces;
}

/** Writes `input` to a stream while reading it, at the least cost, since that cost is timed. */
export async function drive(
  { readable, writable }: BytePair,
  { input, chunkSize }: { input: Uint8Array<ArrayBuffer>; chunkSize: number },
  onPiece: (piece: Uint8Array) => void,
): Promise<void> {
  const writer = writable.getWriter();
  const reader = readable.getReader();
  const write = async () => {
    for (let at = 0; at < input.length; at += chunkSize) {
      await writer.write(input.subarray(at, at + chunkSize));
    }
    await writer.close();
  };
  const read = async () => {
    for (let next; !(next = await reader.read()).done;) onPiece(next.value);
  };
  try {
    await Promise.all([write(), read()]);
  } catch (error) {
    reader.cancel(error).catch(() => {});
    throw error;
  }
}
