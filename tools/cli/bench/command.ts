import { SAMPLE_KINDS } from "../../../lib/conformance/throughput/sample_data.ts";
import {
  APIS,
  INPUTS,
  MAX_ROUNDS,
  MAX_THREADS,
  OPERATIONS,
} from "../../../lib/conformance/throughput/throughput_report.ts";
import { FORMATS } from "../../../lib/format/format.ts";
import { Command, Option } from "../common/commander.ts";
import {
  choiceList,
  integerFlag,
  integerList,
  repeatedFlag,
  sizeList,
} from "../common/flag_parsers.ts";

const EXAMPLES = `
A target is flatecheck, pako, fflate, node:zlib, CompressionStream, libdeflate.js or foras (the
default is all of these), native libdeflate, or the path or URL of a module whose default export is
an Implementation. Ratios compare the first target with the best of the others. A list takes
commas, or "all".

With no target and no choice of what to measure, it also measures sparse data, messages, threads,
import time and bundle sizes.

The exit status is 1 if the first target gives a wrong result, or falls behind the baseline.

Examples:
  flatecheck bench ./my_codec.ts pako fflate
  flatecheck bench flatecheck node:zlib --file app.js --file app.wasm
  flatecheck bench --data json --size all --output bench.html
  flatecheck bench flatecheck node:zlib --operation compress --level 1-9 --size 1M
  flatecheck bench flatecheck --threads 1,2 --size 64M --data source
  flatecheck bench flatecheck pako --api messages,connections --data json --size 1M
  flatecheck bench --output before.json && flatecheck bench --baseline before.json`;

export function benchCommand(): Command {
  const workloadFlags = [
    "file",
    "data",
    "size",
    "operation",
    "format",
    "level",
    "api",
    "input",
    "threads",
  ];
  return new Command("bench")
    .description("measure throughput beside the peers")
    .argument("[targets...]", "the implementations to time")
    .optionsGroup("What to measure:")
    .option(
      "--file <path>",
      "a file of your own, or - for standard input; may repeat",
      repeatedFlag,
    )
    .option(
      "--data <list>",
      `seeded data: ${SAMPLE_KINDS.join(", ")} (default: all but sparse, or none with --file)`,
      choiceList(SAMPLE_KINDS),
    )
    .option(
      "--size <list>",
      "bytes a call; all is 64 to 64M (default: 1K,1M, or the whole file up to 16M)",
      sizeList,
    )
    .option(
      "--operation <list>",
      `${OPERATIONS.join(", ")} (default: compress,decompress)`,
      choiceList(OPERATIONS),
    )
    .addOption(new Option("--format <format>", "gzip unless given").choices(FORMATS))
    .option(
      "--level <list>",
      "such as 1,6,9 or 1-9 (default: 6)",
      (text, earlier?: number[]) => integerList(0, 9)(text === "all" ? "1-9" : text, earlier),
    )
    .option(
      "--api <list>",
      "call (the default), into (decompressInto), stream (64 KiB chunks), bgzf (a stream of BGZF), " +
        "messages (150 B, each flushed), connections (messages on 50 streams in turn)",
      choiceList(APIS),
    )
    .option(
      "--input <list>",
      "plain, unaligned (a view), shared (a SharedArrayBuffer) (default: plain)",
      choiceList(INPUTS),
    )
    .option(
      "--threads <list>",
      "threads of a stream that compresses, or decodes BGZF, such as 1,2",
      integerList(1, MAX_THREADS),
    )
    .option(
      "--scaling",
      "instead: time and peak memory at ten times the size (default: 4M of source)",
    )
    .addOption(
      new Option("--startup", "instead: the time from import to the first result").conflicts([
        ...workloadFlags,
        "scaling",
      ]),
    )
    .addOption(
      new Option("--bundle", "instead: the size of a program that imports one function")
        .conflicts([...workloadFlags, "scaling", "startup", "baseline", "rounds"]),
    )
    .optionsGroup("How:")
    .option(
      "--timeout <seconds>",
      "until a target counts as hung (default: 20, and 2 more for each MiB of the largest size)",
      integerFlag(1, 86_400),
    )
    .addOption(
      new Option(
        "--rounds <count>",
        "timings of each (default: 7; 3 where slow, and in the default run)",
      )
        .argParser(integerFlag(1, MAX_ROUNDS)).conflicts("scaling"),
    )
    .option("--no-ceiling", "leave out native libdeflate")
    .addOption(
      new Option("--baseline <file>", "compare the ratios with a saved JSON report").conflicts([
        "scaling",
        "startup",
      ]),
    )
    .addOption(
      new Option("--report <format>", "by the extension of --output, or else text").choices([
        "text",
        "json",
        "markdown",
        "html",
      ]),
    )
    .option("--output <file>", "write the report to a file")
    .addHelpText("after", EXAMPLES)
    .action(async (targets, flags) => {
      const { bench } = await import("./bench.ts");
      await bench(targets, flags);
    });
}
