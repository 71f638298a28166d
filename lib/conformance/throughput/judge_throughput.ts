import { concatBytes } from "../../format/bytes.ts";
import { type Format, FORMATS } from "../../format/format.ts";
import { formatSize } from "../../format/text.ts";
import { type Implementation, profileOf } from "../implementation.ts";
import type { Verdict } from "../report.ts";
import { defaultTimeout, type JudgeOptions } from "../corpus/suite_case.ts";
import { bindCall, type CallOptions, type Sample } from "./bind_call.ts";
import { type Excess, findExcess, MARGIN } from "./find_excess.ts";
import { repeatBytes, SAMPLE_PERIOD, sampleData } from "./sample_data.ts";
import { encodeSlices, placeInput, sliceData } from "./samples.ts";
import { Stopwatch } from "./stopwatch.ts";

export interface Scenario {
  operation: "compress" | "decompress";
  api: "call" | "stream";
  varies: "size" | "chunks" | "members" | "views";
}

const PARTS = 16;
const CHUNK_SIZE = 256;
const MEMBER_SIZE = 512;
const DISTINCT_MEMBERS = 256;
/** So large that copying the whole buffer behind a view cannot go unnoticed. */
const BACKING_SIZE = 128 * 2 ** 20;
const MAX_SIZES = {
  size: 32 * 2 ** 20,
  chunks: 16 * 2 ** 20,
  members: 16 * 2 ** 20,
  views: 4 * 2 ** 20,
};

/** Holds the time for some work against the time for the same work in another shape. */
export async function judgeThroughput(
  implementation: Implementation,
  options: Scenario & JudgeOptions & { now?: () => number },
): Promise<Verdict> {
  const { operation, api, varies, onActivity } = options;
  const format = FORMATS.find((format) => implementation.formats.includes(format))!;
  if (varies === "members" && (format !== "gzip" || profileOf(implementation) === "web")) {
    return { outcome: "skip", detail: "Needs gzip under the rfc profile" };
  }
  const chunkSize = varies === "chunks" ? CHUNK_SIZE : Infinity;
  const workload: CallOptions = { operation, format, api, threads: 1, chunkSize };
  const call = bindCall(implementation, workload);
  // Without a call of its own, the case for the stream says all there is to say.
  if (!call || (varies === "members" && api === "call" && !implementation.decompress)) {
    return { outcome: "skip", detail: `Needs ${operation}${api === "stream" ? "Stream" : ""}` };
  }

  const data = sampleData("source", SAMPLE_PERIOD);
  const makeSample = varies === "members"
    ? await memberSampler(data)
    : plainSampler(data, operation === "decompress" ? format : undefined);
  const excess = await findExcess(async (size) => {
    onActivity?.({ timeout: defaultTimeout(size), fraction: size / MAX_SIZES[varies] });
    const part = await makeSample(size / PARTS);
    // Each part has its own memory, so that the parts fill the caches as the whole does.
    const parts = Array.from({ length: PARTS }, () => ({
      ...part,
      input: placeInput(part.original, "plain"),
    }));
    const reshaped = varies === "views" ? asViews(parts) : [await makeSample(size)];
    const [reference, suspect] = [parts, reshaped].map((samples) =>
      new Stopwatch(call, { ...options, workload, samples })
    );
    return { reference: () => reference.time(), suspect: () => suspect.time() };
  }, MAX_SIZES[varies]);
  if (!excess) return { outcome: "pass" };
  return { outcome: "fail", reason: "timeout", detail: describeExcess(excess, varies) };
}

type Sampler = (size: number) => Sample | Promise<Sample>;

function plainSampler(data: Uint8Array, format: Format | undefined): Sampler {
  return async (size) => {
    const plain = repeatBytes(data, size);
    const [original] = format ? await encodeSlices([plain], { format }) : [plain];
    return { plain, original, input: placeInput(original, "plain") };
  };
}

async function memberSampler(data: Uint8Array): Promise<Sampler> {
  const payloads = sliceData(data, MEMBER_SIZE).slice(0, DISTINCT_MEMBERS);
  const members = await encodeSlices(payloads, { format: "gzip" });
  return (size) => {
    const [plain, original] = [payloads, members].map((pieces) =>
      concatBytes(Array.from({ length: size / MEMBER_SIZE }, (_, i) => pieces[i % pieces.length]))
    );
    return { plain, original, input: placeInput(original, "plain") };
  };
}

function asViews(parts: Sample[]): Sample[] {
  const backing = new Uint8Array(BACKING_SIZE);
  return parts.map((part, index) => {
    const start = index * BACKING_SIZE / PARTS + 1;
    backing.set(part.original, start);
    return { ...part, input: backing.subarray(start, start + part.original.length) };
  });
}

function describeExcess({ size, reference, suspect }: Excess, varies: Scenario["varies"]): string {
  const [slowShape, fastShape] = varies === "views"
    ? [`as views into ${formatSize(BACKING_SIZE)}`, "as plain arrays"]
    : [varies === "size" ? "at once" : `in one run of small ${varies}`, `in ${PARTS} parts`];
  return `Took ${Math.round(suspect)} ms for ${formatSize(size)} ${slowShape}, but ` +
    `${
      Math.round(reference)
    } ms for as much ${fastShape}: expected at most ${MARGIN} times as long`;
}
