import { decodeTextFile } from "../../../lib/conformance/run/known_failures.ts";
import type { SampleKind } from "../../../lib/conformance/throughput/sample_data.ts";
import type {
  Measurement,
  Workload,
} from "../../../lib/conformance/throughput/throughput_report.ts";
import type { Format } from "../../../lib/format/format.ts";
import { UsageError } from "../../targets/usage_error.ts";
import {
  checkOutput,
  type ReportFlags,
  type ReportFormats,
  writeReport,
} from "../common/write_report.ts";
import { inputName, readStart } from "../common/input.ts";
import { EXIT_FAILURE, toJson } from "../common/output.ts";
import { compareWithBaseline, parseBaseline } from "./baseline.ts";
import { type BenchReport, failuresOf } from "./bench_report.ts";
import { htmlReport, markdownReport, textReport } from "./reports.ts";
import { runBench } from "./run_bench.ts";

const LARGEST_BASELINE = 64 * 2 ** 20;

const REPORT_FORMATS: ReportFormats<BenchReport> = {
  text: textReport,
  json: (report) => `${toJson(report, 2)}\n`,
  markdown: markdownReport,
  html: htmlReport,
};

interface BenchFlags extends ReportFlags {
  file?: string[];
  data?: SampleKind[];
  size?: number[];
  operation?: Workload["operation"][];
  format?: Format;
  level?: number[];
  api?: Workload["api"][];
  input?: Workload["input"][];
  threads?: number[];
  scaling?: boolean;
  startup?: boolean;
  bundle?: boolean;
  timeout?: number;
  rounds?: number;
  ceiling: boolean;
  baseline?: string;
}

/** The work of the `bench` command. */
export async function bench(targets: string[], flags: BenchFlags): Promise<void> {
  const { file, size, operation, level, api, input, baseline, output, report: _format, ...rest } =
    flags;
  await checkOutput(output, [...targets, ...file ?? [], ...baseline ? [baseline] : []]);
  if (baseline !== undefined && targets.length === 1) {
    throw new UsageError(
      "Cannot use a baseline with one target: it holds ratios, so name a peer too",
    );
  }
  const saved = baseline === undefined ? undefined : await readBaseline(baseline);
  const report = await runBench(targets, {
    ...rest,
    files: file,
    sizes: size,
    operations: operation,
    levels: level,
    apis: api,
    inputs: input,
  });
  if (saved) report.baseline = compareWithBaseline(report, saved);

  const [subject] = report.implementations;
  const wrong = failuresOf(report).some(({ implementation }) => implementation === subject);
  if (wrong || report.baseline?.regressions.length) Deno.exitCode = EXIT_FAILURE;
  await writeReport(report, REPORT_FORMATS, flags);
  if (report.baseline?.compared === 0 && !wrong) {
    throw new UsageError(
      `Cannot compare with ${inputName(baseline!)}: it has no ratio of ${subject} to a peer in ` +
        "common with this run, expected the same targets, files and flags",
    );
  }
}

async function readBaseline(path: string): Promise<Measurement[]> {
  return parseBaseline(decodeTextFile(await readStart(path, LARGEST_BASELINE)), inputName(path));
}
