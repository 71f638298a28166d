// Codes that need the largest decoding tables.
//
// A fast decoder looks up the first `root` bits of a code in one table. Longer codes that share
// those bits go to a subtable, which has as many entries as its longest code needs. The decoder
// reserves a fixed number of entries for all of them, and only the worst code shows whether that
// number is right.
import {
  balanced,
  deflate,
  DISTANCE_SPANS,
  dynamic,
  END_OF_BLOCK,
  type Lengths,
  match,
  range,
  stored,
  times,
} from "../../../../../lib/assembler/mod.ts";
import { noise } from "../../kit/samples.ts";
import { doubtful, sweep, topic, valid } from "../../kit/topic.ts";
import { usingAll } from "./codes.ts";

const LONGEST = 15;
const ROOTS = range(6, 12);

interface Code {
  /** The code lengths, shortest first. */
  lengths: number[];
  /** The entries of the root table and all subtables. */
  entries: number;
}

/**
 * Searches for the complete code of at most `symbols` symbols whose table is the largest. With
 * `equalSubtables`, every subtable is as large as the longest code of all needs, as in Go.
 *
 * Codes are numbered in order of length, so a subtable holds no code shorter than the longest of
 * the one before it. For each depth, the subtable with the fewest symbols is then known, and the
 * search only has to choose a rising series of depths.
 */
export function largestTable(
  symbols: number,
  { root, equalSubtables = false }: { root: number; equalSubtables?: boolean },
): Code {
  const known = new Map<string, Code>();

  /** The best way to go on after `subtables` subtables, the last of which reaches `depth` bits. */
  function best(subtables: number, depth: number, left: number): Code {
    const key = `${subtables} ${depth} ${left}`;
    if (known.has(key)) return known.get(key)!;
    // Short codes fill the rest of the root table: one for each bit that is set in its size.
    const free = 2 ** root - subtables;
    const short = range(1, root).filter((length) => (free >> (root - length)) & 1);
    const mayEnd = subtables > 0 && short.length <= left && (!equalSubtables || depth === LONGEST);
    let found: Code = { lengths: short, entries: mayEnd ? 2 ** root : -Infinity };
    for (const deeper of free > 0 ? range(depth, LONGEST) : []) {
      const count = 2 ** (depth - root) + deeper - depth;
      if (count > left) break;
      const rest = best(subtables + 1, deeper, left - count);
      const entries = rest.entries + 2 ** ((equalSubtables ? LONGEST : deeper) - root);
      if (entries <= found.entries) continue;
      const own = [...times(2 ** (depth - root) - 1, depth), ...range(depth + 1, deeper), deeper];
      found = { lengths: [...own, ...rest.lengths], entries };
    }
    known.set(key, found);
    return found;
  }

  const { lengths, entries } = best(0, root + 1, symbols);
  return { lengths: lengths.sort((a, b) => a - b), entries };
}

/** The code for the last symbols of an alphabet, so that the end of the block has one. */
function worstCode(symbols: number, root: number, equalSubtables = false): Lengths {
  const { lengths } = largestTable(symbols, { root, equalSubtables });
  return Object.fromEntries(lengths.map((length, at) => [symbols - lengths.length + at, length]));
}

const LITERALS = new Map(ROOTS.map((root) => [root, worstCode(286, root)]));
const DISTANCES = new Map(ROOTS.map((root) => [root, worstCode(30, root)]));
const ONE_LENGTH = balanced([END_OF_BLOCK, 257]);

/** A block for each distance root. Each uses the last entries of both tables. */
function bothLargest(root: number) {
  const blocks = ROOTS.map((distanceRoot) =>
    dynamic([[255], match(258, 32_768), match(227, 16_385), match(3, 12_289)], {
      literals: LITERALS.get(root),
      distances: DISTANCES.get(distanceRoot),
    })
  );
  return deflate([stored(noise(32_768)), ...blocks]);
}

/** Symbols 30 and 31 have the longest codes, and do not occur. */
function with32Distances(root: number) {
  const distances = worstCode(32, root);
  const tokens = DISTANCE_SPANS.filter(({ symbol }) => distances[symbol])
    .map(({ last }) => match(3, last));
  return deflate([stored(noise(32_768)), dynamic(tokens, { literals: ONE_LENGTH, distances })]);
}

export const TABLES = topic({
  area: "deflate",
  prefix: "deflate/table",
  section: "RFC 1951 3.2.2",
  since: "2.0.0",
}, [
  valid(
    "largest-literals",
    "No literal/length code needs a larger two-level table.",
    sweep("root bits", ROOTS, (root) => usingAll(LITERALS.get(root)!)),
  ),
  valid(
    "largest-distances",
    "No distance code needs a larger two-level table.",
    sweep("root bits", ROOTS, (root) => usingAll(ONE_LENGTH, DISTANCES.get(root))),
  ),
  valid(
    "both-largest",
    "Both codes of a block need their largest tables, which may share one array.",
    sweep("literal root bits", ROOTS, bothLargest),
  ),
  valid(
    "most-subtables",
    "Both codes need as many subtables as they can, and reach 15 bits.",
    sweep(
      "root bits",
      ROOTS,
      (root) => usingAll(worstCode(286, root, true), worstCode(30, root, true)),
    ),
  ),
  doubtful(
    "largest-of-32-distances",
    "A decoder that takes 32 distance codes needs a larger table for them than for 30.",
    sweep("root bits", ROOTS, with32Distances),
    { section: "RFC 1951 3.2.7" },
  ),
]);
