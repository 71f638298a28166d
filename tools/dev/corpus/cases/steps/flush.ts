// A flush delivers all earlier input, and after a full one decoding can start afresh.
import { bytesOf, range } from "../../../../../lib/assembler/mod.ts";
import { API } from "../../../../../lib/conformance/corpus/basis.ts";
import { SHOULD_ACCEPT } from "../../../../../lib/conformance/corpus/expectations.ts";
import { DICTIONARY } from "../../kit/samples.ts";
import { always, encodes, sweep, topic, variants } from "../../kit/topic.ts";
import { LEVELS, type Plan, STEPS, words } from "./samples.ts";

const once = { once: true };
/** What follows a flush repeats what came before it, so an encoder is tempted to reach back. */
const repeating = (length: number) => ({ repeat: words(700), length });

function draftsFor(flush: "sync" | "full") {
  const at = (...places: number[]): Plan["events"] => places.map((at) => ({ at, flush }));
  const withData = (...places: number[]) => places.map((at) => ({ at, flush, withData: true }));
  return [
    encodes(
      `${flush}-without-input`,
      `A ${flush} flush in a step without input delivers all earlier input.`,
      sweep("after", [1, 2, 3, 258, 1000, 32_768, 70_000], (length) => ({
        data: repeating(length + 1000),
        steps: { events: at(length) },
      })),
      once,
    ),
    encodes(`${flush}-with-input`, `A ${flush} flush delivers the input that it carries.`, {
      data: repeating(40_000),
      steps: { events: withData(1, 3, 300, 2000, 39_000) },
    }),
    encodes(
      `${flush}-twice`,
      `A ${flush} flush follows another, and a later one still works.`,
      variants({
        twice: { data: repeating(3000), steps: { events: at(1000, 1000, 2000) } },
        "three times": { data: repeating(3000), steps: { events: at(1000, 1000, 1000, 1001) } },
        "after one with input": {
          data: repeating(3000),
          steps: { events: [...withData(1000), ...at(1000, 2000)!] },
        },
      }),
    ),
    encodes(
      `${flush}-first-and-last`,
      `A ${flush} flush comes before any input, and right before the finish.`,
      variants({
        "with data": { data: repeating(1000), steps: { events: at(0, 1000) } },
        "no data": { data: "", steps: { events: at(0) } },
      }),
    ),
    encodes(`${flush}-often`, `A ${flush} flush comes at every bit of a byte.`, {
      data: { repeat: "f0f1f2f3f4f5f6f7f8", length: 90 },
      steps: { events: at(...range(1, 12).map((count) => count * (count + 1) / 2)) },
    }),
    encodes(
      `${flush}-in-little-room`,
      `A ${flush} flush is repeated until it leaves room over.`,
      sweep("room", [...range(7, 13), 100], (room) => ({
        data: repeating(3000),
        steps: { rooms: [room], events: [...at(10, 1000)!, ...withData(2000)] },
      })),
      once,
    ),
    encodes(
      `${flush}-levels`,
      `Each way of encoding makes a ${flush} flush, early and after the window has slid.`,
      sweep("level", [...LEVELS, 2, 3, 4], (level) => ({
        data: repeating(70_000),
        options: { level },
        steps: { events: [...at(2, 1000, 66_000)!, ...withData(68_000)] },
      })),
      once,
    ),
    encodes(
      `${flush}-strategies`,
      `Each strategy makes a ${flush} flush, also in the middle of a run.`,
      sweep("strategy", ["filtered", "huffmanOnly", "rle", "fixed"] as const, (strategy) => ({
        data: [repeating(2000), { repeat: "61", length: 1000 }],
        options: { strategy },
        steps: { events: at(1000, 2500) },
      })),
      once,
    ),
    encodes(`${flush}-dictionary`, `A ${flush} flush comes between uses of the dictionary.`, {
      data: bytesOf(DICTIONARY.subarray(0, 15), DICTIONARY),
      dictionary: DICTIONARY,
      steps: { events: at(15) },
    }),
    encodes(
      `${flush}-marker`,
      `A ${flush} flush ends in an empty stored block, which protocols such as WebSocket rely on.`,
      { data: repeating(2000), steps: { events: at(1, 1000) } },
      { ...always(SHOULD_ACCEPT), examine: "sync-marker" },
    ),
  ];
}

export default topic({ ...STEPS, prefix: "deflate/step-flush", section: API.flush }, [
  draftsFor("sync"),
  draftsFor("full"),
  encodes(
    "small-window",
    "Small chunks, each flushed, make the smallest window slide several times.",
    { data: words(3000), chunks: [47], options: { flush: "sync", windowBits: 9 } },
    { ...once, sweep: "levels" },
  ),
  encodes(
    "both-kinds",
    "A full flush right after a sync flush still forgets the window, and the other way round.",
    sweep("first", ["sync", "full"] as const, (flush) => ({
      data: repeating(3000),
      steps: {
        events: [{ at: 1000, flush }, { at: 1000, flush: flush === "sync" ? "full" : "sync" }],
      },
    })),
  ),
]);
