// The flags that say how input is framed, for every command that reads compressed data.
import { type Format, FORMATS } from "../../../lib/format/format.ts";
import { AUTO_FORMATS, type FramingOptions, TRAILING_RULES } from "../../../lib/format/framing.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { type Command, InvalidArgumentError, Option } from "./commander.ts";
import { readStart } from "./input.ts";

export interface FramingFlags extends Pick<FramingOptions, "concatenated" | "trailing"> {
  format?: Format[];
  dictionary?: string;
}

export function addFramingFlags(command: Command): Command {
  return command
    .optionsGroup("How to read the input:")
    .option(
      "--format <format>",
      "gzip, zlib or raw; may repeat (default: auto, which is gzip or zlib by header)",
      addFormats,
    )
    .option("--concatenated", "decode stream after stream (default: in gzip only)")
    .option("--no-concatenated", "decode one stream only")
    .addOption(
      new Option("--trailing <rule>", "what may follow the end; by default zeros, in gzip only")
        .choices(TRAILING_RULES),
    )
    .option("--dictionary <file>", "the preset dictionary of a zlib or raw stream");
}

export async function framingOf(flags: FramingFlags): Promise<FramingOptions> {
  const { format, concatenated, trailing, dictionary: path } = flags;
  const dictionary = path === undefined ? undefined : await readDictionary(path);
  const isAuto = format?.length === AUTO_FORMATS.length && !format.includes("raw");
  return { format: isAuto ? "auto" : format, concatenated, trailing, dictionary };
}

export async function readDictionary(path: string): Promise<Uint8Array> {
  if (path === "-") throw new UsageError("Cannot use --dictionary -: expected the path of a file");
  return await readStart(path, Infinity);
}

function addFormats(text: string, earlier: Format[] = []): Format[] {
  const formats = text.split(",").flatMap((name) => {
    if (name === "auto") return AUTO_FORMATS;
    if (FORMATS.includes(name as Format)) return name as Format;
    throw new InvalidArgumentError("Expected gzip, zlib, raw or auto.");
  });
  return [...new Set([...earlier, ...formats])];
}
