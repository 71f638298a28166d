import {
  parseKnownFailures,
  updateKnownFailures,
} from "../../../lib/conformance/run/known_failures.ts";
import type { Result } from "../../../lib/conformance/report.ts";
import { NO_BYTES, textToBytes } from "../../../lib/format/bytes.ts";
import { formatSize } from "../../../lib/format/text.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { checkOutput } from "../common/write_report.ts";
import { inputName, readStart } from "../common/input.ts";
import { writeOutput } from "../common/write_output.ts";
import type { ConformFlags } from "./flags.ts";

const LARGEST_FILE = 4 * 2 ** 20;

export interface KnownFailuresFile {
  entries: string[];
  /** Rewrites the file for these results, and gives its new entries. */
  update(results: readonly Result[], allIds: readonly string[]): Promise<string[]>;
}

/** Reads the list that the flags name, and refuses now what could not be updated afterwards. */
export async function openKnownFailures(
  { knownFailures: path, updateKnownFailures: updating }: ConformFlags,
): Promise<KnownFailuresFile | undefined> {
  if (updating && (path === undefined || path === "-")) {
    throw new UsageError("Cannot update known failures: expected a file after --known-failures");
  }
  if (path === undefined) return undefined;
  if (path === "") throw new UsageError("Cannot read known failures: the path is empty");
  if (updating) await checkOutput(path);
  const source = path === "-" || await exists(path) ? await readList(path) : undefined;
  if (!source && !updating) {
    throw new UsageError(
      `Cannot read ${path}: there is no such file, add --update-known-failures to write it`,
    );
  }
  return {
    entries: parseKnownFailures(source ?? NO_BYTES, inputName(path)),
    async update(results, allIds) {
      const text = updateKnownFailures(source ?? NO_BYTES, results, allIds);
      // The file holds the user's comments, so a failed write must leave it whole.
      await writeOutput(path, ReadableStream.from([textToBytes(text)]), { force: true });
      return parseKnownFailures(text);
    },
  };
}

function exists(path: string): Promise<boolean> {
  return Deno.stat(path).then(() => true, (error) => !(error instanceof Deno.errors.NotFound));
}

async function readList(path: string): Promise<Uint8Array> {
  const source = await readStart(path, LARGEST_FILE);
  if (source.length <= LARGEST_FILE) return source;
  throw new UsageError(
    `Cannot read ${inputName(path)}: it is over ${formatSize(LARGEST_FILE)}, expected case ids`,
  );
}
