// The workloads of a WebSocket server: short messages, each flushed, on streams that take turns.
import { ByteBuffer } from "../../format/bytes.ts";
import type { Coder, StepOptions } from "../coder.ts";
import { Breakdown } from "../judge/breakdown.ts";
import type { Workload } from "./throughput_report.ts";

export const MESSAGE_SIZE = 150;
export const CONNECTIONS = 50;
/** Far more than a message needs in either direction, so that each takes one step. */
const ROOM = 4096;

/** For each stream, its messages in order. */
export type Conversation = Uint8Array<ArrayBuffer>[][];

/** All that one stream wrote, and the length of that after each message. */
export interface Transcript {
  output: ByteBuffer;
  ends: number[];
}

export function isMessageApi(api: Workload["api"]): boolean {
  return api === "messages" || api === "connections";
}

/** The part of `data` that each stream carries. */
export function shareOut<Bytes extends Uint8Array>(data: Bytes, api: Workload["api"]): Bytes[] {
  return cut(data, Math.ceil(data.length / (api === "connections" ? CONNECTIONS : 1)));
}

export function cut<Bytes extends Uint8Array>(data: Bytes, size: number): Bytes[] {
  return Array.from(
    { length: Math.ceil(data.length / size) },
    (_, index) => data.subarray(index * size, (index + 1) * size) as Bytes,
  );
}

/** Opens a coder for each stream, and gives each its next message in turn. The last finishes it. */
export async function converse(
  conversation: Conversation,
  { open, flush }: { open(): Coder | Promise<Coder>; flush: StepOptions["flush"] },
): Promise<Transcript[]> {
  const coders = await Promise.all(conversation.map(() => open()));
  const transcripts = coders.map((): Transcript => ({ output: new ByteBuffer(), ends: [] }));
  const [usual, last] = [{ room: ROOM, flush }, { room: ROOM, flush: "finish" as const }];
  try {
    // No stream has more messages than the first.
    for (let turn = 0; turn < conversation[0].length; turn++) {
      for (let stream = 0; stream < coders.length; stream++) {
        const messages = conversation[stream];
        if (turn >= messages.length) continue;
        let step = coders[stream].step(messages[turn], turn < messages.length - 1 ? usual : last);
        // Awaiting a plain value would charge a synchronous coder for a microtask.
        if ("then" in step) step = await step;
        if (step.output.length === 0) {
          throw new Breakdown("bad_result", "Wrong output: a flushed message gave no bytes");
        }
        const { output, ends } = transcripts[stream];
        output.append(step.output);
        ends.push(output.length);
      }
    }
  } finally {
    for (const coder of coders) await coder.close?.();
  }
  return transcripts;
}
