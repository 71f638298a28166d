// Turns the description of a case into its entry in the corpus.
import { frame, type Stream } from "../../../lib/assembler/mod.ts";
import type { Call, Case } from "../../../lib/conformance/corpus/case.ts";
import { CONTRACT, rejectionBasis, WEB_STANDARD } from "../../../lib/conformance/corpus/basis.ts";
import { CORPUS_VERSIONS } from "../../../lib/conformance/corpus/load_corpus.ts";
import { recipeBytes } from "../../../lib/conformance/corpus/recipe.ts";
import { featuresOf, variantsOf } from "../../../lib/conformance/corpus/variants.ts";
import {
  EXPECTATIONS,
  MAY_ACCEPT_OR_REJECT,
} from "../../../lib/conformance/corpus/expectations.ts";
import type { Feature } from "../../../lib/conformance/implementation.ts";
import { referenceDecode } from "../../../lib/inspect/reference/reference_decoder.ts";
import type { Format } from "../../../lib/format/format.ts";
import { toHex } from "../../../lib/format/text.ts";
import { TRAILER_LENGTH } from "../../../lib/format/framing.ts";
import { pack } from "./kit/pack.ts";
import type { Draft, Subject, Topic } from "./kit/topic.ts";

export function compileCase(draft: Draft, topic: Topic): Case {
  const { name, purpose, operation, examine, huge, changed, rfc, subjects } = draft;
  const { once, sweep } = { ...topic, ...draft };
  const { section: cited = topic.section, since = topic.since ?? CORPUS_VERSIONS[0].version } =
    draft;
  const section = rfc === EXPECTATIONS.invalid.rfc ? rejectionBasis(cited) : cited;
  const id = `${topic.prefix}/${name}`;
  const formats = draft.formats ?? formatsOf(id, subjects);
  const calls = subjects.map((subject) => packAll(callOf(subject, { draft, formats })) as Call);
  const needs = sharedNeeds(calls);
  if (calls.some(({ steps }) => steps)) needs.unshift("steps");
  else if (draft.stream || huge || calls.some(({ chunks }) => chunks)) needs.unshift("stream");
  // The web knows no dictionaries, so an encoder under its rules may refuse one.
  const refusable = operation === "compress" && calls.some(({ options }) => options?.dictionary);
  const web = refusable ? MAY_ACCEPT_OR_REJECT : draft.web;
  // A note records one behaviour, and a case that names or compares options has chosen its own.
  const canSweep = rfc.level !== "may" &&
    calls.every(({ options, smallerThan }) => options?.level === undefined && !smallerThan);
  const testCase: Case = {
    ...{ id, area: topic.area, purpose, section, webSection: undefined, since, changed },
    ...{ operation, formats, needs: needs.length > 0 ? needs : undefined },
    ...{
      huge,
      once,
      sweep: canSweep ? sweep : undefined,
      expect: { rfc, web },
      examine,
      producer: draft.producer,
    },
    ...(calls.length === 1 ? calls[0] : shareFields(calls, subjects)),
  };
  return { ...testCase, webSection: webSectionOf(testCase) };
}

/** The part of the WHATWG standard that sets the verdict, where one does. */
function webSectionOf(testCase: Case): string | undefined {
  const { expect: { rfc, web }, section, operation } = testCase;
  const streams = `${WEB_STANDARD} ${operation === "compress" ? 4 : 5}`;
  if (rfc.level === web.level && rfc.allow.join() === web.allow.join()) {
    return section === CONTRACT.chunks ? streams : undefined;
  }
  // Its rules for each format do not mention input that ends early. Its closing steps do.
  const endsEarly = operation === "decompress" && !testCase.huge &&
    variantsOf(testCase).every(({ input, format }) =>
      referenceDecode(recipeBytes(input), { format, concatenated: false }).fault?.kind ===
        "truncated"
    );
  return endsEarly ? streams : `${WEB_STANDARD} 3`;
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
  if (Array.isArray(value)) return value.map(packAll);
  if (typeof value !== "object" || value === null) return value;
  const present = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(present.map(([key, field]) => [key, packAll(field)]));
}

/** What all calls use. Header fields and strategies count as their whole. */
function sharedNeeds(calls: Call[]): NonNullable<Case["needs"]> {
  const [first, ...rest] = calls.map((call) =>
    new Set(featuresOf(call).map((feature) => feature.split(".")[0] as Feature))
  );
  return [...rest.reduce((shared, next) => shared.intersection(next), first)];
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
