// A trial is a case that is drawn instead of written. The judge cannot tell the two apart.
import { bytesOf, range } from "../../assembler/mod.ts";
import { firstDifference } from "../../format/bytes.ts";
import type { Format } from "../../format/format.ts";
import { toHex } from "../../format/text.ts";
import type { FaultKind } from "../../inspect/reference/fault.ts";
import { referenceDecode } from "../../inspect/reference/reference_decoder.ts";
import type { HeaderFields } from "../coder.ts";
import { API, CONTRACT, rejectionBasis, WEB_STANDARD } from "../corpus/basis.ts";
import type { Call, Case, Recipe, StepPlan } from "../corpus/case.ts";
import { EXPECTATIONS, MAY_ACCEPT_OR_REJECT, SHOULD_ACCEPT } from "../corpus/expectations.ts";
import { recipeLength } from "../corpus/recipe.ts";
import { type Operation, STRATEGIES } from "../implementation.ts";
import { Random } from "../random.ts";
import type { Choices } from "./choices.ts";
import { drawHeader, type DrawnStream, drawStream, LONGEST_PLAIN_TEXT } from "./draw_stream.ts";

/** The faults that the RFCs tell every decoder to find. */
const FORBIDDEN: FaultKind[] = [
  "unknown_format",
  "gzip_header",
  "zlib_header",
  "dictionary",
  "adler32",
];
/** A trial makes at most about this many writes or steps. */
const MOST_CALLS = 1500;
const LONGEST_PART = 300_000;
const WORDS = "a at the then ferry ferries left leaves harbour morning 0 10 1900";

type Draft = Call & Pick<Case, "expect" | "section" | "webSection" | "purpose">;

/**
 * The case that `choices` stand for. There is none if `isWanted` refuses its kind, or if its
 * damage did not come out as the one fault that was meant.
 */
export function drawTrial(
  choices: Choices,
  isWanted: (kind: { operation: Operation; format: Format }) => boolean = () => true,
): Case | undefined {
  const operation = choices.weighted({ decompress: 3, compress: 2 });
  const format = choices.pick(["raw", "zlib", "gzip"] as const);
  if (!isWanted({ operation, format })) return undefined;
  const draft = (operation === "compress" ? drawEncoding : drawDecoding)(choices, format);
  if (!draft) return undefined;
  const needs: Case["needs"] = draft.steps ? ["steps"] : draft.chunks ? ["stream"] : [];
  return { id: "fuzz", area: "fuzz", operation, formats: [format], needs, ...draft };
}

function drawDecoding(choices: Choices, format: Format): Draft | undefined {
  const way = drawWay(choices);
  const stream = drawStream(choices, format);
  const { bytes, data, dictionary, fault: meant, members, hasLongText } = stream;
  // The description says what the stream holds. The reference decoder only has to agree.
  const { fault, oddities, output } = referenceDecode(bytes, { format, dictionary });
  if (fault?.kind !== meant || oddities.length > 0) return undefined;
  if (!fault && firstDifference(output, data) >= 0) return undefined;

  const junk = !fault && choices.oneIn(8)
    ? bytesOf([choices.pick([0xff, 0])], new Uint8Array(choices.size(600)))
    : undefined;
  const input = toHex(junk ? bytesOf(bytes, junk) : bytes);
  const call: Call = {
    input,
    ...dictionary && { options: { dictionary: toHex(dictionary) } },
    ...drawCall(choices, way, { input, outputLength: data.length }),
  };
  if (call.steps) addDecoderChecks(choices, call.steps, { ...stream, format });
  if (fault) {
    const isCut = fault.kind === "truncated";
    return {
      ...call,
      purpose: `The stream is wrong in one way: ${fault.message}.`,
      // Some faults cite a section for each format.
      section: rejectionBasis(
        fault.section.split(", ")[format === "zlib" ? 1 : 0] ?? fault.section,
      ),
      webSection: `${WEB_STANDARD} ${isCut ? 5 : 3}`,
      expect: EXPECTATIONS[FORBIDDEN.includes(fault.kind) ? "forbidden" : "invalid"],
    };
  }

  const isOffWeb = members > 1 || (format === "zlib" && dictionary !== undefined);
  const stopsExactly = call.steps?.end !== undefined;
  if (junk && !stopsExactly) {
    return {
      ...call,
      stopOutput: toHex(data),
      purpose: "Bytes follow a valid stream.",
      section: { gzip: "RFC 1952 2.2", zlib: "RFC 1950 2.2", raw: "RFC 1951 3.2.3" }[format],
      webSection: `${WEB_STANDARD} 3`,
      expect: EXPECTATIONS.trailing,
    };
  }
  const expect = { ...EXPECTATIONS[isOffWeb ? "validOffWeb" : "valid"] };
  if (hasLongText || call.overwrite) expect.rfc = SHOULD_ACCEPT;
  if (call.overwrite && !isOffWeb) expect.web = SHOULD_ACCEPT;
  if (call.steps && dictionary) expect.web = MAY_ACCEPT_OR_REJECT;
  const framing = members > 1 ? "RFC 1952 2.2" : Object.keys(stream.header)[0] && "RFC 1952 2.3.1";
  return {
    ...call,
    output: toHex(data),
    purpose: "The stream is valid.",
    section: ruleFor(call) ?? (framing || "RFC 1951 3.2.3"),
    ...isOffWeb && { webSection: `${WEB_STANDARD} 3` },
    expect,
  };
}

function addDecoderChecks(
  choices: Choices,
  steps: StepPlan,
  stream: DrawnStream & { format: Format },
): void {
  const { bytes, fault, members, header, hasLongText, format } = stream;
  if (choices.oneIn(5)) {
    const first = toHex(bytes.subarray(0, choices.size(bytes.length)));
    steps.earlier = [{ input: choices.oneIn(2) ? toHex(bytes) : first }];
  }
  if (fault === "truncated" && members === 1 && choices.oneIn(2)) steps.error = "truncated";
  if (fault || members > 1) return;
  if (choices.oneIn(3)) steps.end = bytes.length;
  if (format === "gzip" && !hasLongText && choices.oneIn(3)) {
    steps.header = { os: 255, ...spelled(header) };
  }
}

function drawEncoding(choices: Choices, format: Format): Draft {
  const way = drawWay(choices);
  const parts: Recipe[] = [];
  const drawPart = () => {
    const part = parts.length > 0 && choices.oneIn(5) ? choices.pick(parts) : drawData(choices);
    return parts[parts.push(part) - 1];
  };
  const options: NonNullable<Call["options"]> = {};
  if (format !== "gzip" && choices.oneIn(5)) options.dictionary = ["61", drawPart()];
  const input = choices.list(3, drawPart);
  const length = recipeLength(input);
  if (choices.oneIn(2)) options.level = choices.pick([6, 1, 0, 9, ...range(0, 12)]);
  if (choices.oneIn(5)) options.windowBits = 15 - choices.upTo(6);
  if (choices.oneIn(8)) options.memLevel = 9 - choices.upTo(8);
  if (choices.oneIn(8)) options.strategy = choices.pick(STRATEGIES);
  const header = format === "gzip" && choices.oneIn(2) ? drawHeader(choices) : {};
  if (Object.keys(header).length > 0) options.header = spelled(header);

  const call: Call = { input, options, ...drawCall(choices, way, { input, outputLength: length }) };
  if (way === "chunks" && !call.overwrite && choices.oneIn(4)) options.flush = "sync";
  // At level 0, the bound of zlib 1.2.13 is too small with a smaller window or a larger memory level.
  // That is fixed in 1.3.1, and a finding that many systems' zlib gives would only hide the others.
  const isKnown = options.level === 0 && (options.windowBits ?? options.memLevel) !== undefined;
  if (call.steps && choices.oneIn(8) && !isKnown) {
    [call.steps, call.chunks] = [{ bound: true }, undefined];
  } else if (call.steps) addEncoderEvents(choices, call.steps, length);

  const expect = { ...EXPECTATIONS.valid };
  const texts = [header.name ?? "", header.comment ?? ""];
  if (call.overwrite || texts.some(({ length }) => length > LONGEST_PLAIN_TEXT)) {
    expect.rfc = expect.web = SHOULD_ACCEPT;
  }
  if (options.dictionary) expect.web = MAY_ACCEPT_OR_REJECT;
  const section = ruleFor(call) ?? (options.header ? API.header : "RFC 1951 3.2.3");
  return { ...call, purpose: "Any data can be compressed.", section, expect };
}

function addEncoderEvents(choices: Choices, steps: StepPlan, length: number): void {
  let at = 0;
  const events = choices.list(1, () => {
    const gap = choices.size(length - at);
    at += gap;
    const kind = choices.weighted({ sync: 3, full: 2, level: 2, strategy: 1 });
    if (kind === "level") return { at, level: choices.upTo(9) };
    if (kind === "strategy") {
      return { at, strategy: choices.pick(["default", ...STRATEGIES] as const) };
    }
    return { at, flush: kind, withData: gap > 0 && choices.oneIn(2) };
  });
  if (events.length > 0) steps.events = events;
  if (!choices.oneIn(5)) return;
  steps.earlier = [{
    input: drawData(choices),
    flush: choices.pick([undefined, "finish", "sync"]),
  }];
}

/** One stretch of data, of a kind that takes an encoder down another path than the others. */
function drawData(choices: Choices): Recipe {
  const kind = choices.weighted(
    { run: 2, byte: 1, noise: 3, period: 2, text: 2, letters: 1, copies: 3, skewed: 2 },
  );
  if (kind === "byte") return toHex(Uint8Array.of(choices.upTo(255)));
  const length = choices.size(LONGEST_PART);
  if (kind === "run") {
    return { repeat: toHex(Uint8Array.of(choices.pick([0, 0xff, 0x61]))), length };
  }
  const seed = choices.seed();
  switch (kind) {
    case "noise":
      return { random: seed, length };
    case "period":
      return { repeat: { random: seed, length: 1 + choices.size(40_000) }, length };
    case "text":
      return { words: WORDS, seed, length };
    case "letters":
      return { unmatched: 2 + choices.upTo(62), seed, length };
    case "copies": {
      const [shortest, nearest] = [3 + choices.size(300), 1 + choices.size(33_000)];
      return {
        copies: [shortest, shortest + choices.size(300)],
        distances: [nearest, nearest + choices.size(33_000)],
        ...{ literals: choices.pick([100, 0, 30]), seed, length },
      };
    }
    default: {
      // Each group of values is half as common as the one before, which asks for the longest codes.
      const [random, group] = [new Random(seed), 1 + choices.upTo(11)];
      const value = () => Math.clz32(random.next()) * group + random.below(group);
      return toHex(Uint8Array.from({ length }, value));
    }
  }
}

type Way = "whole" | "chunks" | "steps";

function drawWay(choices: Choices): Way {
  return choices.weighted({ whole: 3, chunks: 2, steps: 3 });
}

/** How the input reaches the implementation. */
function drawCall(
  choices: Choices,
  way: Way,
  { input, outputLength }: { input: Recipe; outputLength: number },
): Call {
  const length = recipeLength(input);
  if (way === "steps") {
    return {
      chunks: choices.oneIn(2) ? drawSizes(choices, { total: length, least: 0 }) : undefined,
      steps: {
        rooms: choices.oneIn(2) ? drawSizes(choices, { total: outputLength, least: 1 }) : undefined,
        finishWithData: choices.oneIn(2),
        hasty: choices.oneIn(4),
      },
    };
  }
  const call: Call = way === "chunks"
    ? { chunks: drawSizes(choices, { total: length, least: 0 }) }
    : {};
  const twist = choices.weighted({ none: 12, view: 1, other: 2, overwrite: 1 });
  if (twist === "view") {
    call.view = { before: { random: 1, length: choices.upTo(9) }, after: "ff00" };
  }
  if (twist === "other") call.other = { when: "before", input };
  if (twist === "overwrite" && way === "chunks") call.overwrite = true;
  return call;
}

/** Sizes that are used in turn. The last one is large enough to keep their number down. */
function drawSizes(choices: Choices, { total, least }: { total: number; least: number }): number[] {
  const sizes = choices.list(1, () => least + choices.size(total));
  const floor = Math.ceil((sizes.length + 1) * total / MOST_CALLS);
  return [...sizes, Math.max(floor, 1 + choices.size(total))];
}

/** The rule that a call rests on, where it asks for more than the format does. */
function ruleFor({ steps, chunks, view, other, overwrite, options }: Call): string | undefined {
  const rules: [unknown, string][] = [
    [steps?.bound, API.bound],
    [steps?.earlier, API.reset],
    [steps?.header, API.header],
    [steps?.end, API.read],
    [options?.flush ?? steps?.events?.some(({ flush }) => flush), API.flush],
    [steps?.events, API.options],
    [steps?.rooms, API.room],
    [steps, API.finish],
    [overwrite, CONTRACT.reusedChunks],
    [view, CONTRACT.views],
    [other, CONTRACT.separateCalls],
    [chunks, CONTRACT.chunks],
  ];
  return rules.find(([isUsed]) => isUsed)?.[1];
}

function spelled({ extra, ...rest }: HeaderFields): NonNullable<StepPlan["header"]> {
  return extra ? { ...rest, extra: toHex(extra) } : rest;
}
