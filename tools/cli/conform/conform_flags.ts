import type { Selection } from "../../../lib/conformance/run/select_cases.ts";
import { InvalidArgumentError } from "../common/commander.ts";
import type { TargetFlags } from "../common/target_flags.ts";
import type { ReportFlags } from "../common/write_report.ts";

export interface ConformFlags extends TargetFlags, ReportFlags {
  list?: boolean;
  all?: boolean;
  filter?: string[];
  huge?: boolean;
  throughput?: boolean;
  shard?: Selection["shard"];
  failFast?: boolean;
  jobs?: number;
  mustOnly?: boolean;
  knownFailures?: string;
  updateKnownFailures?: boolean;
  verbose?: boolean;
  saveFailures?: string;
}

export function parseShard(text: string): Selection["shard"] {
  const [, index, count] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Expected a part from 1 to the number of parts, such as 2/4.");
}
