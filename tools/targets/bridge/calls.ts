// Turns what a bridge offers into an `Implementation`, whose calls are requests to it.
import type { Coder, HeaderFields, Step, StepOptions } from "../../../lib/conformance/coder.ts";
import {
  allFeatures,
  type EncoderOptions,
  HEADER_FIELDS,
  type Implementation,
  stepFeatures,
} from "../../../lib/conformance/implementation.ts";
import { Breakdown } from "../../../lib/conformance/judge/breakdown.ts";
import { concatBytes } from "../../../lib/format/bytes.ts";
import { decodeLatin1, formatSize, plural } from "../../../lib/format/text.ts";
import { outputLimitOf } from "../target.ts";
import type { Bridge } from "./bridge.ts";
import {
  type Method,
  type Offer,
  type Options,
  ProtocolError,
  quote,
  type Reply,
  type Request,
  strayLine,
} from "./protocol.ts";

/** Keeps the line of a request short enough for a buffer of 4096 bytes. */
const MOST_ROOMS = 400;

/** What a case does to its arrays. A bridge that offers `views` does the same to its own. */
export interface Lending {
  /** They are parts of larger buffers. */
  views?: boolean;
  /** A chunk is overwritten once it is written. */
  overwrite?: boolean;
  /** They are checked for changes. */
  watch?: boolean;
}

/** The calls of one case to the methods of one offer. */
export class Calls {
  /** Why the bridge could not make a call. The call throws, and the case is to be skipped. */
  skipped: string | undefined;
  readonly #bridge: Bridge;
  readonly #offer: Offer;
  readonly #lending: Lending;
  /** The numbers of the streams and coders that are open. */
  readonly #numbers = new Set<number>();

  constructor(bridge: Bridge, { offer, lending = {} }: { offer: Offer; lending?: Lending }) {
    this.#bridge = bridge;
    this.#offer = offer;
    this.#lending = offer.features.includes("views") ? lending : {};
  }

  implementation(name: string): Implementation {
    const { methods, formats, features } = this.#offer;
    const offered = <Word extends string>(words: Word[]) =>
      words.filter((word) => features.includes(word));
    const implementation: Implementation = { name, formats, supports: offered(allFeatures()) };
    for (const operation of ["decompress", "compress"] as const) {
      const [stream, steps] = [`${operation}Stream`, `${operation}Steps`] as const;
      if (methods.includes(operation)) {
        implementation[operation] = (data, options) => this.#whole(operation, data, options);
      }
      if (methods.includes(stream)) {
        implementation[stream] = (options) => this.#stream(stream, options);
      }
      if (methods.includes(steps)) {
        implementation[steps] = {
          supports: offered(stepFeatures(operation)),
          open: (options) => this.#coder(steps, options),
        };
      }
    }
    return implementation;
  }

  async #whole(method: Method, bytes: Uint8Array, options: EncoderOptions): Promise<Uint8Array> {
    const output = new Output(options);
    await this.#ask(this.#opening(method, options, bytes), { data: output.add });
    return output.take();
  }

  #stream(method: Method, options: EncoderOptions): ReadableWritablePair<Uint8Array, Uint8Array> {
    const call = this.#takeNumber();
    let output: ReadableStreamDefaultController<Uint8Array>;
    let isOpen = true;
    let refusal: Error | undefined;
    const readable = new ReadableStream<Uint8Array>({
      start: (controller) => void (output = controller),
      cancel: () => void (isOpen && this.#bridge.stop()),
    });
    const answered = this.#ask(this.#opening(method, options), {
      data: ({ bytes }) => output.enqueue(bytes),
      refused: ({ text }) => refusal = new Error(text),
    }, call).finally(() => {
      isOpen = false;
      this.#numbers.delete(call!);
    }).then(() => output.close());
    answered.catch((error) => output.error(error));
    const send = (verb: string, bytes?: Uint8Array) =>
      isOpen
        ? this.#bridge.send({ verb, bytes, options: { call, ...this.#surroundings(bytes) } })
        : undefined;
    const writable = new WritableStream<Uint8Array>({
      write: (chunk) => send("write", chunk),
      async close() {
        send("close");
        await answered;
        if (refusal) throw refusal;
      },
    });
    return { readable, writable };
  }

  async #coder(method: Method, options: EncoderOptions): Promise<Coder> {
    const call = this.#takeNumber();
    const ask = (request: Request, takers: Takers = {}) => this.#ask(request, takers, call);
    const hasRoom = this.#offer.features.includes("room");
    const endings = { done() {} };
    await ask(this.#opening(method, options)).catch((error) => {
      this.#numbers.delete(call!);
      throw error;
    });

    async function steps(
      input: Uint8Array,
      { rooms, flush }: { rooms: readonly number[]; flush?: StepOptions["flush"] },
    ): Promise<Step[]> {
      const made: Step[] = [];
      const isFull = (index: number) => made[index].output.length === rooms[index];
      do {
        const start = made.length;
        const asked = rooms.slice(start, start + (hasRoom ? MOST_ROOMS : 1));
        const output = new Output(options);
        const request = { verb: flush ?? "step", argument: asked.join(), bytes: input };
        const ending = await ask(request, {
          data: output.add,
          read(reply) {
            const index = made.length - start;
            if (index === asked.length || (index > 0 && !isFull(made.length - 1))) {
              throw strayLine(reply, "end or done after the last room, or one that was not filled");
            }
            const read = numberIn(reply);
            if (read > input.length) {
              throw new Breakdown("broken_rule", `Read ${read} of ${plural(input.length, "byte")}`);
            }
            made.push({ read, output: output.take(), done: false });
            input = input.subarray(read);
          },
          ...endings,
          ending(reply) {
            if (made.length === start || output.length > 0) throw strayLine(reply, '"read" first');
          },
        });
        made.at(-1)!.done = ending === "done";
      } while (made.length < rooms.length && !made.at(-1)!.done && isFull(made.length - 1));
      return made;
    }

    return {
      steps,
      step: async (input, { room, flush }) => (await steps(input, { rooms: [room], flush }))[0],
      reset: async () => void await ask({ verb: "reset" }),
      async setParams({ room, ...changes }) {
        const output = new Output(options);
        const request = { verb: "params", argument: room, options: changes };
        const ending = await ask(request, { data: output.add, ...endings });
        return { output: output.take(), done: ending === "done" };
      },
      async header() {
        const header: HeaderFields = {};
        await ask({ verb: "header" }, { set: (reply) => Object.assign(header, fieldIn(reply)) });
        return header;
      },
      async bound(length) {
        let bound: number | undefined;
        await ask({ verb: "bound", argument: length }, {
          bound: (reply) => bound = numberIn(reply),
          ending(reply) {
            if (bound === undefined) throw strayLine(reply, '"bound" first');
          },
        });
        return bound!;
      },
      close: () => {
        this.#numbers.delete(call!);
        this.#bridge.send({ verb: "free", options: { call } });
      },
    };
  }

  /** The lowest number that is free, if the bridge tells calls apart. */
  #takeNumber(): number | undefined {
    if (!this.#offer.features.includes("interleave")) return undefined;
    let number = 0;
    while (this.#numbers.has(number)) number++;
    this.#numbers.add(number);
    return number;
  }

  #opening(verb: Method, { format, header, ...rest }: EncoderOptions, bytes?: Uint8Array): Request {
    const { watch, overwrite } = this.#lending;
    const lending = { watch: watch || undefined, overwrite: overwrite || undefined };
    const surroundings = this.#surroundings(bytes ?? rest.dictionary);
    const options = { ...rest, ...header, ...lending, ...surroundings };
    return { verb, argument: format, bytes, options };
  }

  #surroundings(view?: Uint8Array): Options {
    if (!view || !this.#lending.views) return {};
    const { buffer, byteOffset, length } = view;
    const kind = buffer instanceof ArrayBuffer ? buffer.resizable && "resizable" : "shared";
    return {
      before: new Uint8Array(buffer, 0, byteOffset),
      after: new Uint8Array(buffer).subarray(byteOffset + length),
      buffer: kind || undefined,
    };
  }

  /** Sends `request`, hands each reply to its taker, and gives the last word of the answer. */
  #ask(request: Request, { ending, ...takers }: Takers, call?: number): Promise<string> {
    return new Promise((resolve, reject) => {
      const onReply = (reply: Reply) => {
        const { line, word, text } = reply;
        if (line === "end" || (line === "done" && takers.done)) {
          ending?.(reply);
          resolve(word);
        } else if (word === "reject") reject(new Error(text || "No reason was given"));
        else if (word === "fault") reject(new Breakdown("broken_rule", text || "A fault"));
        else if (word === "skip") reject(new Breakdown("crash", this.skipped = text));
        else if (word !== "done" && Object.hasOwn(takers, word)) {
          takers[word]!(reply);
          return false;
        } else {
          const words = [...Object.keys(takers).filter((word) => word !== "refused"), "end"];
          throw strayLine(reply, `${words.join(", ")} or reject in answer to ${request.verb}`);
        }
        return true;
      };
      this.#bridge.listen({ call, onReply, onBreakdown: reject });
      this.#bridge.send({ ...request, options: { call, ...request.options } });
    });
  }
}

/** What to do with a reply, by its first word. `ending` checks that the answer may end. */
type Takers = Record<string, ((reply: Reply) => unknown) | undefined>;

/** Gathers the data of the call that was given `options`, and stops where it becomes endless. */
class Output {
  length = 0;
  #pieces: Uint8Array[] = [];
  readonly #limit: number;

  constructor(options: object) {
    this.#limit = outputLimitOf(options);
  }

  add = ({ bytes }: Reply): void => {
    if ((this.length += bytes.length) > this.#limit) {
      throw new Breakdown("endless_output", `Endless output: more than ${formatSize(this.#limit)}`);
    }
    if (bytes.length > 0) this.#pieces.push(bytes);
  };

  take(): Uint8Array {
    this.length = 0;
    return concatBytes(this.#pieces.splice(0));
  }
}

function numberIn(reply: Reply): number {
  if (/^\d{1,15}$/.test(reply.text)) return Number(reply.text);
  throw strayLine(reply, `"${reply.word}" and a number`);
}

function fieldIn({ text: field, bytes }: Reply): HeaderFields {
  if (!HEADER_FIELDS.some((known) => known === field)) {
    throw new ProtocolError(`set ${quote(field)}, expected one of ${HEADER_FIELDS.join(", ")}`);
  }
  if (field === "extra") return { extra: bytes.slice() };
  const text = decodeLatin1(bytes);
  if (field === "name" || field === "comment") return { [field]: text };
  if (!/^\d+$/.test(text)) throw new ProtocolError(`set ${field} to ${quote(text)}, not a number`);
  return { [field]: field === "mtime" || field === "os" ? Number(text) : Number(text) !== 0 };
}
