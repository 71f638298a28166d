import { markdownTable } from "../../cli/common/markdown.ts";
import type { Mutant } from "./generate.ts";
import { OPERATORS } from "./operators.ts";
import { EXCUSES, type Survivor } from "./survivors.ts";

export interface Fate {
  mutant: Pick<Mutant, "id" | "kind">;
  /** The id of a case that it fails. */
  caughtBy?: string;
  excuse?: Survivor["excuse"];
}

/** Counts the mutants of each kind. A survivor without an excuse is missed. */
export function scoreTable(fates: Fate[]): string {
  const columns = ["caught", ...EXCUSES];
  const columnOf = ({ caughtBy, excuse = "missed" }: Fate) =>
    caughtBy && !caughtBy.startsWith("huge/") ? "caught" : excuse;
  const row = (label: string, fates: Fate[]) => [
    label,
    `${fates.length}`,
    ...columns.map((column) => `${fates.filter((fate) => columnOf(fate) === column).length}`),
  ];
  return markdownTable([
    ["fault", "mutants", ...columns],
    ...Object.keys(OPERATORS).map((kind) =>
      row(kind, fates.filter(({ mutant }) => mutant.kind === kind))
    ),
    row("all", fates),
  ]);
}

/** How `fate` differs from what survivors.txt says, if it does. */
export function surpriseOf({ caughtBy, excuse }: Fate, { huge }: { huge: boolean }) {
  if (excuse === "huge" && huge && !caughtBy) return "survives its huge case too";
  if (!caughtBy) return excuse ? undefined : "survives";
  const expected = !excuse || (excuse === "huge" && caughtBy.startsWith("huge/"));
  return expected ? undefined : `is listed as ${excuse}, but ${caughtBy} catches it`;
}
