import { basename } from "node:path";
import { detectFormat } from "../../../lib/format/framing.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { inputName, readStart } from "../common/input.ts";
import { unusedName } from "../common/unused_name.ts";

export interface OwnData {
  name: string;
  bytes: Uint8Array;
}

/**
 * Reads the files to measure, each no further than just past `limit`. They are named without their
 * folders, so that a report can be published and a baseline used elsewhere.
 */
export async function readData(
  paths: string[],
  limit: number,
): Promise<{ data: OwnData[]; notes: string[] }> {
  const data: OwnData[] = [];
  const notes: string[] = [];
  for (const path of new Set(paths)) {
    const bytes = await readStart(path, limit);
    if (bytes.length === 0) {
      throw new UsageError(`Cannot measure ${inputName(path)}: it is empty, expected some data`);
    }
    const name = unusedName(basename(inputName(path)), data.map((other) => other.name));
    data.push({ name, bytes });
    if (detectFormat(bytes) === "gzip") {
      notes.push(
        `${name} is gzip already and will hardly compress: decompress it to measure its content`,
      );
    }
  }
  return { data, notes };
}
