// Reads what `conform --report json` wrote, in any release.
import type { Result } from "../../../lib/conformance/report.ts";
import { decodeTextFile } from "../../../lib/conformance/run/known_failures.ts";
import { describeValue } from "../../../lib/format/bytes.ts";
import { formatSize, messageOf } from "../../../lib/format/text.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { inputName, readStart } from "../common/input.ts";

const LATEST_VERSION = 1;
/** A report of every built-in target has about 10 MiB. */
const LARGEST_FILE = 256 * 2 ** 20;
const OUTCOMES: unknown[] = ["pass", "fail", "note", "skip"];

export interface SavedReport {
  implementation: string;
  corpusVersion?: string;
  profile?: string;
  results: Pick<Result, "id" | "outcome" | "detail">[];
}

export interface SavedRun {
  /** What messages call its file. */
  name: string;
  partial: boolean;
  reports: SavedReport[];
}

export async function readReport(path: string): Promise<SavedRun> {
  const name = inputName(path);
  const source = await readStart(path, LARGEST_FILE);
  if (source.length > LARGEST_FILE) refuse(name, `it is over ${formatSize(LARGEST_FILE)}`);
  if (source[0] === 0x1f && source[1] === 0x8b) refuse(name, "it is gzip data");
  return parseReport(decodeTextFile(source), name);
}

export function parseReport(text: string, name: string): SavedRun {
  if (text.trim() === "") refuse(name, "it is empty");
  let saved;
  try {
    saved = JSON.parse(text);
  } catch (error) {
    refuse(name, text.trimStart().startsWith("{") ? damagedJson(error) : "it is not JSON");
  }
  // What runConformance returns is one report, with nothing around it.
  const { version, partial, reports, measurements } = saved?.results
    ? { ...saved, version: LATEST_VERSION, reports: [saved] }
    : saved ?? {};
  if (measurements) refuse(name, "it is a report of bench");
  if (version > LATEST_VERSION) {
    refuse(name, `it has version ${describeValue(version)}, from a newer flatecheck`, "version 1");
  }
  if (!Array.isArray(reports)) refuse(name, "it has no list of reports");
  if (version !== LATEST_VERSION) refuse(name, "it has no version");
  const damage = reports.map(damageOf).find(Boolean);
  if (damage) refuse(name, damage);
  return { name, partial: partial === true, reports };
}

function damagedJson(error: unknown): string {
  return `its JSON is cut or damaged (${messageOf(error)})`;
}

function damageOf(report: Partial<SavedReport> | null, index: number): string | undefined {
  const where = `reports[${index}]`;
  if (typeof report?.implementation !== "string") return `${where} names no implementation`;
  if (!Array.isArray(report.results)) return `${where} has no list of results`;
  const ids = new Set<string>();
  for (const [at, result] of report.results.entries()) {
    const place = `${where}.results[${at}]`;
    if (typeof result?.id !== "string") return `${place} has no id`;
    if (!OUTCOMES.includes(result.outcome)) {
      return `${place} has the outcome ${describeValue(result.outcome)}`;
    }
    if (ids.has(result.id)) return `${place} repeats the case ${describeValue(result.id)}`;
    ids.add(result.id);
  }
}

function refuse(name: string, found: string, wanted = "a report of conform --report json"): never {
  throw new UsageError(`Cannot compare ${name}: ${found}, expected ${wanted}`);
}
