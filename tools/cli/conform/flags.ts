import type { Selection } from "../../../lib/conformance/run/select_cases.ts";
import type { TargetFlags } from "../common/target_flags.ts";
import type { ReportFlags } from "../common/write_report.ts";

export interface ConformFlags extends TargetFlags, ReportFlags {
  list?: boolean;
  all?: boolean;
  filter?: string[];
  huge?: boolean;
  throughput?: boolean;
  corpusVersion?: string;
  shard?: Selection["shard"];
  failFast?: boolean;
  jobs?: number;
  mustOnly?: boolean;
  knownFailures?: string;
  updateKnownFailures?: boolean;
  verbose?: boolean;
  saveFailures?: string;
}

export const REPORT_NAMES = ["text", "json", "junit", "markdown", "html"] as const;
