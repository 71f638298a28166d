// Turns the description of a case into its entry in the corpus.
import { frame, type Stream } from "../../../lib/assembler/mod.ts";
import type { Call, Case } from "../../../lib/conformance/corpus/case.ts";
import { type Feature, FEATURES } from "../../../lib/conformance/implementation.ts";
import type { Format } from "../../../lib/format/format.ts";
import { toHex } from "../../../lib/format/text.ts";
import { TRAILER_LENGTH } from "../../../lib/format/framing.ts";
import { pack } from "./kit/pack.ts";
import { type Draft, MAY_ACCEPT_OR_REJECT, type Subject, type Topic } from "./kit/topic.ts";

export function compileCase(draft: Draft, { area, prefix, section }: Topic): Case {
  const { name, purpose, operation, examine, huge, rfc, subjects } = draft;
  const id = `${prefix}/${name}`;
  const formats = draft.formats ?? formatsOf(id, subjects);
  const calls = subjects.map((subject) => packAll(callOf(subject, { draft, formats })) as Call);
  const needs: Case["needs"] = featuresOf(calls);
  if (draft.stream || huge || calls.some(({ chunks }) => chunks)) needs.unshift("stream");
  // The web knows no dictionaries, so an encoder under its rules may refuse one.
  const refusable = operation === "compress" && calls.some(({ options }) => options?.dictionary);
  const web = refusable ? MAY_ACCEPT_OR_REJECT : draft.web;
  return {
    ...{ id, area, purpose, section: draft.section ?? section, operation, formats },
    needs: needs.length > 0 ? needs : undefined,
    ...{ huge, expect: { rfc, web }, examine, producer: draft.producer },
    ...(calls.length === 1 ? calls[0] : shareFields(calls, subjects)),
  };
}

function formatsOf(id: string, subjects: Subject[]): Format[] {
  const [first] = id.split("/");
  if (first !== "deflate") return [first as Format];
  // gzip has no way to name a dictionary.
  return subjects.some(({ dictionary }) => dictionary) ? ["raw", "zlib"] : ["raw", "zlib", "gzip"];
}

function callOf(subject: Subject, { draft, formats }: { draft: Draft; formats: Format[] }): object {
  const { name: _name, bytes, data, stopData, dictionary, options, ...rest } = subject;
  const common = { options: dictionary ? { ...options, dictionary } : options, ...rest };
  if (draft.operation === "compress") return { input: data, ...common };
  const allows = (behaviour: "accept" | "stop") =>
    [draft.rfc, draft.web].some(({ allow }) => allow.includes(behaviour));
  return {
    input: bytes,
    output: allows("accept") ? data : undefined,
    stopOutput: allows("stop") ? stopData ?? data : undefined,
    frames: formats.length > 1 ? framesOf(subject as Stream, formats) : undefined,
    ...common,
  };
}

function framesOf(body: Stream, formats: Format[]): Call["frames"] {
  return Object.fromEntries(
    formats.filter((format) => format !== "raw").map((format) => {
      const { bytes } = frame(body, format);
      const end = bytes.length - TRAILER_LENGTH[format];
      return [format, [
        toHex(bytes.subarray(0, end - body.bytes.length)),
        toHex(bytes.subarray(end)),
      ]];
    }),
  );
}

/** Replaces all plain bytes by recipes, and leaves out what is undefined. */
function packAll(value: unknown): unknown {
  if (value instanceof Uint8Array) return pack(value);
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  const present = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(present.map(([key, field]) => [key, packAll(field)]));
}

function featuresOf(calls: Call[]): Feature[] {
  const options = calls.flatMap((call) => [call.options, call.other?.options, call.smallerThan]);
  return FEATURES.filter((feature) => options.some((given) => given?.[feature] !== undefined));
}

/** Moves each field that is the same in all calls up into the case. */
function shareFields(calls: Call[], subjects: Subject[]): Call & Pick<Case, "variants"> {
  const shared = Object.entries(calls[0]).filter(([key, value]) =>
    calls.every((call) => JSON.stringify(call[key as keyof Call]) === JSON.stringify(value))
  );
  const ownFields = (call: Call) =>
    Object.fromEntries(
      Object.entries(call).filter(([key]) => !shared.some(([name]) => name === key)),
    );
  return {
    ...Object.fromEntries(shared),
    variants: calls.map((call, index) => ({ name: subjects[index].name!, ...ownFields(call) })),
  };
}
