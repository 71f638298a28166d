import type { Feature, Profile } from "../../../lib/conformance/implementation.ts";
import type { Selection } from "../../../lib/conformance/select_cases.ts";
import type { Format } from "../../../lib/format/format.ts";
import { InvalidArgumentError } from "../common/commander.ts";
import type { ReportFlags } from "../common/write_report.ts";

const LONGEST_TIMEOUT = 86_400;

export interface ConformFlags extends ReportFlags {
  list?: boolean;
  all?: boolean;
  decompress?: string;
  compress?: string;
  name?: string;
  supports?: Feature[];
  format?: Format[];
  profile?: Profile;
  filter?: string[];
  huge?: boolean;
  throughput?: boolean;
  shard?: Selection["shard"];
  failFast?: boolean;
  /** In seconds. */
  timeout?: number;
  /** In MiB. */
  maxMemory?: number;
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

export function parseSeconds(text: string): number {
  const seconds = /^\d*\.?\d+$/.test(text) ? Number(text) : NaN;
  if (seconds >= 0.001 && seconds <= LONGEST_TIMEOUT) return seconds;
  throw new InvalidArgumentError(`Expected seconds from 0.001 to ${LONGEST_TIMEOUT}.`);
}
