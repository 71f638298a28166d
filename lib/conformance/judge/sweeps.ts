// Calls that depend on the encoder, and so cannot be listed in the corpus: one at each of its
// levels, and those whose input is tuned until its output has a certain size.
import { recipeLength } from "../corpus/recipe.ts";
import { atLevel, cutTo, type Variant } from "../corpus/variants.ts";

interface Planned {
  variant: Variant;
}

/** The most calls that are spent on reaching one size of output. */
const MOST_TRIES = 6;

/**
 * One call at each of `levels` for each row. A row holds the ways to make one variant, which
 * differ in format and function. They take turns, except where the input is tuned: there the
 * levels are compared with each other.
 */
export function callsAtLevels<Call extends Planned>(
  rows: readonly Call[][],
  levels: readonly number[],
): Call[] {
  return rows.flatMap((choices, row) =>
    choices.length === 0 ? [] : levels.map((level, turn) => {
      const call = choices[(choices[0].variant.tune ? row : row + turn + 1) % choices.length];
      return { ...call, variant: atLevel(call.variant, level) };
    })
  );
}

/**
 * Replaces each call that has `tune` by calls on the first bytes of its input. After each call,
 * `lastSize` has to give the size of its output. The calls that miss a size are judged too.
 */
export function* tunedCalls<Call extends Planned>(
  calls: readonly Call[],
  lastSize: () => number,
): Generator<Call, void> {
  const tuned = new Set<string>();
  const sizes = new Map<number, number>();
  function* ask(call: Call, length: number): Generator<Call, void> {
    yield { ...call, variant: cutTo(call.variant, length) };
    sizes.set(length, lastSize());
  }

  for (const call of calls) {
    const { tune, input, format, options } = call.variant;
    if (!tune) {
      yield call;
      continue;
    }
    const longest = recipeLength(input);
    sizes.clear();
    yield* ask(call, Math.min(tune.from, longest));
    // Levels that write the same size cut their blocks alike, so one of them stands for all.
    const key = JSON.stringify([format, input, tune, { ...options, level: 0 }, lastSize()]);
    if (tuned.has(key)) continue;
    tuned.add(key);
    for (let wanted = tune.from; wanted <= tune.to; wanted++) {
      for (let tries = 0; tries < MOST_TRIES; tries++) {
        const length = nextLength(sizes, { wanted, longest });
        if (length === undefined) break;
        yield* ask(call, length);
      }
    }
  }
}

/**
 * The length to try next, given the size of the output for each length so far. There is none if
 * `wanted` has been reached, or if the size jumps over it.
 */
function nextLength(
  sizes: ReadonlyMap<number, number>,
  { wanted, longest }: { wanted: number; longest: number },
): number | undefined {
  const [length, size] = [...sizes].reduce((best, next) => {
    const nearer = Math.abs(best[1] - wanted) - Math.abs(next[1] - wanted);
    // Of two lengths that give one size, go on from the one on the side of `wanted`.
    return (nearer || (next[0] - best[0]) * (wanted - best[1])) > 0 ? next : best;
  });
  if (size === wanted) return undefined;
  const step = Math.max(1, Math.round(Math.abs(wanted - size) * length / Math.max(1, size)));
  const next = Math.max(1, Math.min(longest, length + Math.sign(wanted - size) * step));
  return sizes.has(next) ? undefined : next;
}
