/**
 * A conformance suite for gzip, zlib and raw DEFLATE, and a codec that passes all of it.
 *
 * @example
 * ```ts
 * import { compress, decompressText } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(decompressText(compress("foo")), "foo");
 * ```
 *
 * @module
 */
export * from "./codec.ts";
export { measureThroughput } from "./lib/conformance/throughput/measure_throughput.ts";
export type { SampleKind } from "./lib/conformance/throughput/sample_data.ts";
export type { ThroughputOptions } from "./lib/conformance/throughput/plan_workloads.ts";
export type {
  Measurement,
  ThroughputReport,
  Workload,
} from "./lib/conformance/throughput/throughput_report.ts";
export type { TimedImplementation } from "./lib/conformance/throughput/bind_call.ts";
export { diff } from "./lib/inspect/diff/diff.ts";
export type { Diff, Difference } from "./lib/inspect/diff/difference.ts";
export { inspect, type InspectOptions } from "./lib/inspect/inspect.ts";
export type { InspectedBlock, InspectedMember, Inspection } from "./lib/inspect/inspection.ts";
export { normalize, type NormalizeOptions } from "./lib/inspect/normalize.ts";
export type { Fault, FaultKind } from "./lib/inspect/reference/fault.ts";
export type { Oddity, OddityKind } from "./lib/inspect/reference/fault.ts";
export type { DeflateSymbol } from "./lib/inspect/reference/structure.ts";
export type { Call, Case, Corpus, Recipe, StepPlan } from "./lib/conformance/corpus/case.ts";
export { loadCorpus } from "./lib/conformance/corpus/load_corpus.ts";
export type {
  BytePair,
  DecoderOptions,
  EncoderOptions,
  Feature,
  Implementation,
  Profile,
  StepDecoderOptions,
  StepFeature,
  Steps,
} from "./lib/conformance/implementation.ts";
export type { Coder, HeaderFields, Step, StepOptions, Strategy } from "./lib/conformance/coder.ts";
export { Breakdown } from "./lib/conformance/judge/breakdown.ts";
export type { Basis, Level, Report, Result } from "./lib/conformance/report.ts";
export { type ConformanceOptions, runConformance } from "./lib/conformance/run/run_conformance.ts";
export type { Selection } from "./lib/conformance/run/select_cases.ts";
export {
  testConformance,
  type TestConformanceOptions,
} from "./lib/conformance/run/test_conformance.ts";
