// The bridge for JavaScript runtimes. They can read neither our files nor our URLs, so they are
// sent these functions as source, which Deno has stripped of their types. That is why the
// functions refer to nothing but each other.
import type { Coder, StepOptions } from "../../../lib/conformance/coder.ts";
import type { EncoderOptions, Implementation } from "../../../lib/conformance/implementation.ts";

type Bytes = Uint8Array<ArrayBuffer>;
/** Sends one reply. */
type Say = (line: string, bytes?: Uint8Array) => Promise<unknown>;

export interface Channel {
  version: string;
  input: AsyncIterable<Uint8Array>;
  send(bytes: Uint8Array): Promise<unknown>;
}

interface Request {
  verb: string;
  argument: string;
  bytes: Bytes;
  options: Record<string, Bytes | undefined>;
}

/** The bridge as one expression of plain JavaScript, whose value is the function `serve`. */
export function javaScriptBridge(): string {
  const functions = [serve, greetingOf, readRequests, textOf, rejection, optionsOf, lend];
  const calls = [watchArray, streamCall, coderCall];
  return `(() => {\n${[...functions, ...calls].join("\n")}\nreturn ${serve.name};\n})()`;
}

/** A CommonJS program for Node and Bun that serves the `implementation`, an expression. */
export function nodeProgram(implementation: string): string {
  return `${javaScriptBridge()}(${implementation}, {
    version: process.versions.bun ?? process.versions.node,
    input: process.stdin,
    send: (bytes) => new Promise((resolve) => process.stdout.write(bytes, resolve)),
  });`;
}

async function serve(implementation: Implementation, channel: Channel): Promise<void> {
  const encoder = new TextEncoder();
  const calls = new Map<string | undefined, (request: Request) => Promise<unknown>>();

  function send(line: string, bytes?: Uint8Array): Promise<unknown> {
    const head = encoder.encode(bytes ? `${line} ${bytes.length}\n` : `${line}\n`);
    if (!bytes) return channel.send(head);
    const reply = new Uint8Array(head.length + bytes.length + 1).fill(10, -1);
    reply.set(head);
    reply.set(bytes, head.length);
    return channel.send(reply);
  }

  async function begin(request: Request, call?: string): Promise<void> {
    const { verb, options: { watch, overwrite } } = request;
    const options = optionsOf(request);
    const checks = options.dictionary && watch ? [watchArray(options.dictionary as Bytes)] : [];
    const say: Say = (line, bytes) => {
      const isDamaged = /^(end|reject)/.test(line) && checks.some((hasChanged) => hasChanged());
      if (isDamaged) line = "fault It changed an array that it was given";
      return send(call === undefined ? line : `call ${call}\n${line}`, bytes);
    };
    const inputOf = (request: Request) => {
      const input = lend(request.bytes, request.options);
      if (watch && !overwrite) checks.push(watchArray(input));
      return input;
    };
    const method = Reflect.get(implementation, verb);
    if (verb.endsWith("Stream")) {
      const open = () => method.call(implementation, options);
      return void calls.set(call, streamCall(open, { say, inputOf, overwrite: !!overwrite }));
    }
    try {
      if (verb.endsWith("Steps")) calls.set(call, coderCall(await method.open(options), say));
      else await say("data", await method.call(implementation, inputOf(request), options));
      await say("end");
    } catch (thrown) {
      await say(rejection(thrown));
    }
  }

  await send(greetingOf(implementation, channel.version));
  for await (const request of readRequests(channel.input)) {
    const call = textOf(request.options.call);
    await (request.verb.includes("compress") ? begin(request, call) : calls.get(call)?.(request));
  }
}

function greetingOf(implementation: Implementation, version: string): string {
  const { formats, profile = "rfc", supports = [] } = implementation;
  const methods = ["decompress", "compress", "decompressStream", "compressStream"]
    .filter((method) => method in implementation);
  const offers = [[...methods, ...formats, "views"]];
  for (const method of ["decompressSteps", "compressSteps"] as const) {
    const own = implementation[method] && (implementation[method].supports ?? []);
    for (const format of own ? formats : []) {
      const features = Array.isArray(own) ? own : Reflect.get(own!, format);
      if (features) offers.push([method, format, ...features]);
    }
  }
  const lines = offers.map((words) => ["offer", ...words, ...supports, "interleave"].join(" "));
  return ["flatecheck-bridge 1", `version ${version}`, `profile ${profile}`, ...lines, "ready"]
    .join("\n");
}

async function* readRequests(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Request> {
  let options: Request["options"] = {};
  let line = "";
  let bytes: Bytes | undefined;
  let filled = 0;
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length;) {
      if (bytes && filled < bytes.length) {
        const piece = chunk.subarray(at, at + bytes.length - filled);
        bytes.set(piece, filled);
        filled += piece.length;
        at += piece.length;
      } else if (chunk[at++] !== 10) line += String.fromCharCode(chunk[at - 1]);
      else if (!bytes) bytes = new Uint8Array(Number(line.split(" ")[2]));
      else {
        const [verb, argument] = line.split(" ");
        if (verb === "set") options[argument] = bytes;
        else {
          yield { verb, argument, bytes, options };
          options = {};
        }
        [line, bytes, filled] = ["", undefined, 0];
      }
    }
  }
}

/** Reads Latin-1. */
function textOf(bytes?: Uint8Array): string | undefined {
  return bytes && Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

function rejection(thrown: unknown, word = "reject"): string {
  const message = thrown instanceof Error ? thrown.message || thrown.name : String(thrown);
  return `${word} ${message.slice(0, 1000).replaceAll("\n", " ")}`;
}

/** No runtime that is built in writes or reads the fields of a gzip header. */
function optionsOf({ argument: format, options }: Request): EncoderOptions {
  const result: Record<string, unknown> = { format };
  for (const name of ["level", "windowBits", "memLevel"]) {
    if (options[name]) result[name] = Number(textOf(options[name]));
  }
  for (const name of ["flush", "strategy"]) if (options[name]) result[name] = textOf(options[name]);
  if (options.dictionary) result.dictionary = lend(options.dictionary, options);
  return result as unknown as EncoderOptions;
}

/** `bytes` as a view in the buffer that the options describe, if they describe one. */
function lend(bytes: Bytes, { before, after, buffer }: Request["options"]): Bytes {
  if (!before || !after) return bytes;
  const end = before.length + bytes.length;
  const size = end + after.length;
  const kind = textOf(buffer);
  const whole = new Uint8Array(
    kind === "shared"
      ? new SharedArrayBuffer(size) as unknown as ArrayBuffer
      : new ArrayBuffer(size, kind ? { maxByteLength: 2 * size } : undefined),
  );
  whole.set(before);
  whole.set(bytes, before.length);
  whole.set(after, end);
  return whole.subarray(before.length, end);
}

/** Returns a function that says whether the buffer behind `data` has been changed since. */
function watchArray(data: Bytes): () => boolean {
  const whole = new Uint8Array(data.buffer);
  const original = whole.slice();
  const isView = data.length < whole.length;
  return () => {
    if (whole.length !== original.length) return isView;
    for (let at = 0; at < whole.length; at++) if (whole[at] !== original[at]) return true;
    return false;
  };
}

/** Drives a stream as the judge does, so that an error on one side alone stays on that side. */
function streamCall(
  open: () => ReadableWritablePair<Uint8Array, Bytes>,
  { say, inputOf, overwrite }: { say: Say; inputOf(request: Request): Bytes; overwrite: boolean },
): (request: Request) => Promise<void> {
  const grace = () => new Promise<void>((resolve) => setTimeout(resolve, 250));
  const held: Bytes[] = [];
  let writer: WritableStreamDefaultWriter<Bytes> | undefined;
  let refusal: { thrown: unknown } | undefined;
  let isAnswered = false;

  function answer(line: string): Promise<unknown> | undefined {
    if (isAnswered) return;
    isAnswered = true;
    return say(line);
  }

  const reading = (async () => {
    const { readable, writable } = open();
    writer = writable.getWriter();
    writer.closed.catch(() => {});
    const reader = readable.getReader();
    for (let next; !(next = await reader.read()).done && !isAnswered;) {
      await say("data", next.value);
    }
    return true;
  })().catch((thrown) => void answer(rejection(thrown)));
  const abandoned = reading.then((hasEnded) => hasEnded ? grace() : undefined);

  async function attempt(action: () => Promise<void> | undefined): Promise<void> {
    if (refusal || isAnswered) return;
    await Promise.race([action()?.catch((thrown) => refusal ??= { thrown }), abandoned]);
  }

  return async (request) => {
    if (request.verb === "write") {
      const chunk = inputOf(request);
      return overwrite ? void held.push(chunk) : attempt(() => writer?.write(chunk));
    }
    // Chunks to overwrite are written with no pause between them. Else the timing of the pipe would
    // decide whether a stream that reads a chunk too late is caught.
    for (const chunk of held) {
      await attempt(() => writer?.write(chunk));
      if (chunk.length > 0) new Uint8Array(chunk.buffer).fill(0xa5);
    }
    await attempt(() => writer?.close());
    const hasEnded = await (refusal ? Promise.race([reading, grace()]) : reading);
    if (refusal && hasEnded) await say(rejection(refusal.thrown, "refused"));
    await answer(hasEnded ? "end" : rejection(refusal?.thrown));
  };
}

function coderCall(coder: Coder, say: Say): (request: Request) => Promise<unknown> {
  /** Says whether the coder is done. */
  async function perform(request: Request): Promise<boolean | void> {
    const { verb, argument } = request;
    if (verb === "reset") return coder.reset!();
    if (verb === "params") {
      const { level, strategy } = optionsOf(request);
      const { output, done } = await coder.setParams!({ level, strategy, room: Number(argument) });
      await say("data", output);
      return done;
    }
    const flush = verb === "step" ? undefined : verb as StepOptions["flush"];
    let input = request.bytes;
    for (const room of argument.split(",").map(Number)) {
      const { read, output, done } = await coder.step(input, { room, flush });
      say("data", output);
      say(`read ${read}`);
      if (done || output.length < room) return done;
      input = input.subarray(read);
    }
  }

  return async (request) => {
    if (request.verb === "free") return coder.close?.();
    return say(await perform(request).then((done) => done ? "done" : "end", rejection));
  };
}
