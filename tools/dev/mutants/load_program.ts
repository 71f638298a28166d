import {
  type EncoderOptions,
  FEATURES,
  type Implementation,
  type Profile,
} from "../../../lib/conformance/implementation.ts";
import { Breakdown, callContext } from "../../../lib/conformance/judge/breakdown.ts";
import { concatBytes } from "../../../lib/format/bytes.ts";
import { FORMATS } from "../../../lib/format/format.ts";
import type { Program } from "./generate.ts";
import type { Job, Reading } from "./subject/given.ts";

/** The turns of loops that may pass without output. The correct programs need far fewer. */
const FUEL = { base: 2_000_000, perByte: 200, most: 2 ** 30 - 1 };

interface Machine {
  start(job: Job): Reading;
  refuel(turns: number): void;
}

/** Makes an implementation that has no state left from the one before. */
export type Instantiate = (options: { profile: Profile; stream: boolean }) => Implementation;

export function loadProgram({ role, script }: Program): Instantiate {
  let used = false;
  const machine: Machine = new Function(
    "exhausted",
    "isFirstUse",
    `"use strict"; let fuel = ${FUEL.base};\n${script()}\n` +
      `return { start: ${role === "decoder" ? "decode" : "encode"}, refuel(n) { fuel = n; } };`,
  )(exhausted, () => !used && (used = true));
  return ({ profile, stream }) => {
    used = false;
    const method = `${role === "decoder" ? "de" : ""}compress${stream ? "Stream" : ""}`;
    const call = stream ? asStream : asCall;
    const web = profile === "web";
    return {
      name: role,
      formats: FORMATS,
      profile,
      supports: FEATURES,
      [method]: call(machine, web),
    };
  };
}

function exhausted(): never {
  throw new Breakdown("timeout", "It loops for ever");
}

function asCall(machine: Machine, web: boolean) {
  return (data: Uint8Array, options: EncoderOptions) => {
    const pieces: Uint8Array[] = [];
    const run = begin(machine, options, { web, emit: (piece) => pieces.push(piece) });
    run.push(data);
    run.end();
    return concatBytes(pieces);
  };
}

function asStream(machine: Machine, web: boolean) {
  return (options: EncoderOptions) => {
    let run: ReturnType<typeof begin>;
    return new TransformStream<Uint8Array, Uint8Array>({
      start(controller) {
        run = begin(machine, options, { web, emit: (piece) => controller.enqueue(piece) });
      },
      transform: (chunk) => run.push(chunk),
      flush: () => run.end(),
    });
  };
}

function begin(
  machine: Machine,
  options: EncoderOptions,
  { web, emit }: Pick<Job, "web" | "emit">,
) {
  let room = callContext(options)!.outputLimit;
  let fuel = FUEL.base;
  const reading = machine.start({
    ...options,
    web,
    emit(piece) {
      if (piece.length === 0) return;
      if ((room -= piece.length) < 0) throw new Breakdown("endless_output", "Endless output");
      machine.refuel(fuel);
      emit(piece);
    },
  });
  function push(chunk?: Uint8Array) {
    machine.refuel(fuel = Math.min(FUEL.most, fuel + FUEL.perByte * (chunk?.length ?? 0)));
    reading.next(chunk);
  }
  push();
  return {
    push,
    end() {
      machine.refuel(fuel);
      while (!reading.next().done);
    },
  };
}
