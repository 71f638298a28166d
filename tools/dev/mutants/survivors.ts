// survivors.txt: the mutants that pass every ordinary case, each under the reason why.

export const EXCUSES = ["equivalent", "allowed", "huge", "missed"] as const;

export interface Survivor {
  excuse: typeof EXCUSES[number];
  /** The id of the huge case that catches it. */
  hugeCase?: string;
}

export async function readSurvivors(): Promise<Map<string, Survivor>> {
  return parseSurvivors(await Deno.readTextFile(new URL("survivors.txt", import.meta.url)));
}

/** A line such as `allowed: why` opens a group, and each indented line is the id of a mutant. */
export function parseSurvivors(text: string): Map<string, Survivor> {
  const survivors = new Map<string, Survivor>();
  let group: Survivor | undefined;
  for (const [index, line] of text.split("\n").entries()) {
    if (line.trim() === "" || line.startsWith("#")) continue;
    if (!line.startsWith(" ")) group = groupOf(line);
    else if (group) survivors.set(line.trim(), group);
    if (!group) {
      throw new SyntaxError(
        `Cannot read survivors: line ${index + 1} has no reason, expected ${EXCUSES.join(", ")}`,
      );
    }
  }
  return survivors;
}

function groupOf(line: string): Survivor | undefined {
  const excuse = EXCUSES.find((word) => line.startsWith(`${word}: `));
  return excuse && { excuse, hugeCase: /^huge: (\S+)/.exec(line)?.[1] };
}
