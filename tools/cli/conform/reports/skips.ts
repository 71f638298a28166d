// Skipped cases by reason, each with what would run them.
import type { Result } from "../../../../lib/conformance/report.ts";
import {
  allFeatures,
  HEADER_FIELDS,
  STRATEGIES,
} from "../../../../lib/conformance/implementation.ts";
import type { Format } from "../../../../lib/format/format.ts";
import { plural } from "../../../../lib/format/text.ts";
import { COMMAND_FEATURES } from "../../common/target_flags.ts";
import type { GradedTarget } from "./graded_run.ts";

type Lack = NonNullable<Result["lacks"]>;

/** Sentences such as `12 cases need the zlib format: add it to --format`, the largest first. */
export function summarizeSkips(target: GradedTarget): string[] {
  const skipped = target.results.filter(({ outcome }) => outcome === "skip");
  const byReason = Map.groupBy(skipped, ({ lacks, detail }) => {
    if (!lacks) return `: ${detail}`;
    const lack = wholeOf(lacks, skipped);
    return `${describeLack(lack)}: ${remedyFor(lack, target)}`;
  });
  return [...byReason].sort(([, a], [, b]) => b.length - a.length).map(([reason, results]) => {
    const verb = !results[0].lacks ? "" : results.length === 1 ? " needs " : " need ";
    return plural(results.length, "case") + verb + reason;
  });
}

/** Where most fields of the header, or most strategies, are missing, it is one reason. */
function wholeOf(lack: Lack, skipped: Result[]): Lack {
  const [whole, part] = lack.anyOf[0].split(".");
  if (part === undefined) return lack;
  const names = new Set(skipped.flatMap(({ lacks }) => lacks?.anyOf ?? []));
  const parts = whole === "strategy" ? STRATEGIES : HEADER_FIELDS;
  const isAllMissing = names.has(whole) || parts.every((one) => names.has(`${whole}.${one}`));
  return isAllMissing ? { ...lack, anyOf: [whole] } : lack;
}

function describeLack({ kind, anyOf }: Lack): string {
  const names = anyOf.join(" or ");
  if (kind === "format") return `the ${names} format`;
  if (kind === "function") return anyOf[0];
  return kind === "level" ? `level ${names}` : `the feature "${names}"`;
}

function remedyFor({ kind, anyOf }: Lack, target: GradedTarget): string {
  const [name] = anyOf;
  const isLeftOut = anyOf.some((one) => target.leftOutFormats?.includes(one as Format));
  if (kind === "format" && (isLeftOut || target.kind === "command")) return "add it to --format";
  switch (target.kind) {
    case "command":
      if (name === "compress" || name === "decompress") return `add --${name} COMMAND`;
      return COMMAND_FEATURES.includes(name as typeof COMMAND_FEATURES[number])
        ? `add --supports ${name}`
        : "a pipe cannot show this, use --bridge or --libz";
    case "bridge":
      return "add it to an offer line of the bridge";
    case "module":
      if (kind === "function") return "add it to the module";
      if (kind !== "feature") return `add it to ${kind}s`;
      return (allFeatures() as string[]).includes(name)
        ? "add it to supports"
        : "add it to the supports of the steps";
    default:
      return "its API does not have this";
  }
}
