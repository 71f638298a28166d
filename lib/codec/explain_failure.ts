// Connects the diagnosis of wrong input to the codec, whose decoder tries out its guesses.
import { diagnose } from "../format/diagnosis/diagnose.ts";
import type { TrialResult } from "../format/diagnosis/trial.ts";
import { FlateError, hintedError } from "../format/flate_error.ts";
import { Decoder } from "./decoder.ts";
import type { DecompressSettings } from "./decompress_options.ts";

/** What a failed call knows of its input. */
interface Evidence {
  /** The input from its first byte on. */
  bytes: Uint8Array;
  /** Whether `bytes` is all of it. */
  isWhole: boolean;
}

/** Adds the likely cause to a `FlateError`, where the input shows one. Other errors pass. */
export function explainFailure(
  error: unknown,
  { bytes, isWhole, settings }: Evidence & { settings: DecompressSettings },
): unknown {
  if (!(error instanceof FlateError) || error.hint) return error;
  const hint = diagnose({
    bytes,
    isWhole,
    formats: settings.formats,
    code: error.code,
    offset: error.offset,
    tryDecode: (candidate, { format, limit }) =>
      tryDecode(candidate, {
        ...settings,
        formats: [format],
        concatenated: undefined,
        trailing: undefined,
        tolerate: undefined,
        maxOutputLength: limit,
      }),
  });
  return hint ? hintedError(error.problem, { ...error, hint }) : error;
}

function tryDecode(bytes: Uint8Array, settings: DecompressSettings): TrialResult {
  const decoder = new Decoder(settings);
  decoder.feed(bytes);
  decoder.end();
  let written = 0;
  try {
    for (let piece = decoder.next(); piece; piece = decoder.next()) written += piece.length;
    return { read: bytes.length, written };
  } catch (error) {
    if (!(error instanceof FlateError)) throw error;
    return { code: error.code, read: error.offset, written };
  }
}
