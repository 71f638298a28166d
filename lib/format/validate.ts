// Checks of a caller's arguments. A wrong type is a TypeError, and a wrong value a RangeError.
import { describeValue } from "./bytes.ts";

function complaint(name: string, value: unknown, wanted: string): string {
  return `Cannot use ${name}: got ${describeValue(value)}, expected ${wanted}`;
}

/** `max` may be Infinity, which is then a valid value too. */
export function checkInteger(name: string, value: unknown, [min, max]: [number, number]): number {
  if (typeof value === "number" && value >= min && value <= max && Math.floor(value) === value) {
    return value;
  }
  const wanted = max === Infinity ? `of ${min} or more` : `from ${min} to ${max}`;
  const message = complaint(name, value, `an integer ${wanted}`);
  throw typeof value === "number" ? new RangeError(message) : new TypeError(message);
}

export function checkChoice<const T extends string>(
  name: string,
  value: unknown,
  choices: readonly T[],
): T {
  if (choices.includes(value as T)) return value as T;
  throw new TypeError(complaint(name, value, choices.map((choice) => `"${choice}"`).join(" or ")));
}

export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value === "boolean") return value;
  throw new TypeError(complaint(name, value, "true or false"));
}

export function checkString(name: string, value: unknown): string {
  if (typeof value === "string") return value;
  throw new TypeError(complaint(name, value, "a string"));
}

export function checkCallback<T>(name: string, value: T): T {
  if (value === undefined || typeof value === "function") return value;
  throw new TypeError(complaint(name, value, "a function"));
}

export function checkObject<T>(name: string, value: T): T {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
  throw new TypeError(complaint(name, value, "an object"));
}

/** Checks each item of a list that may not be empty, and drops repeats. */
export function checkList<T>(
  name: string,
  list: unknown,
  check: (name: string, item: unknown) => T,
): T[] {
  if (!Array.isArray(list) || list.length === 0) {
    const found = Array.isArray(list) ? "an empty array" : describeValue(list);
    throw new TypeError(`Cannot use ${name}: got ${found}, expected an array of one or more`);
  }
  return [...new Set(list)].map((item, index) => check(`${name}[${index}]`, item));
}

export function checkDistinct(what: string, names: string[]): void {
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice === undefined) return;
  throw new RangeError(
    `Cannot tell the ${what} apart: two are named ${describeValue(twice)}, expected distinct names`,
  );
}

/** The names of a group of options, and the keys that are mistaken for them. */
export interface OptionNames<Options = Record<string, unknown>> {
  names: readonly (keyof Options & string)[];
  /** What other names for an option look like, in lower case and without `_` and `-`. */
  lookAlikes?: { [Name in keyof Options]?: RegExp };
  /** For an option of another library: what to use instead, if ignoring it changes the result. */
  adviceFor?(key: string, value: unknown, options: Options): string | false | undefined;
  /** Unknown keys that were compared with the names before, and are like none of them. */
  unrelated?: Set<string>;
}

const MAX_REMEMBERED_KEYS = 256;
/** Ordinary words that are one letter away from an option. */
const OTHER_WORDS = /^(training|threats|flash|shared?|date|test|[ac]time|formal|lever)$/;

/**
 * Checks that `options` is an object, and that no key is a mistake for one of the `group`. All
 * other keys are accepted, so an object can be shared between calls and can be checked for several
 * groups. `prefix` is the path to a nested object, such as `"header."`.
 */
export function checkOptions<Options extends object>(
  options: Options,
  group: OptionNames<NoInfer<Options>>,
  prefix = "",
): Options {
  for (const key in checkObject(prefix ? prefix.slice(0, -1) : "options", options)) {
    if (group.names.includes(key) || options[key] === undefined) continue;
    const advice = group.adviceFor?.(key, options[key], options);
    if (advice) throw new TypeError(`Cannot use ${prefix}${key}: no such option, use ${advice}`);
    if (group.unrelated?.has(key)) continue;
    const typed = key.toLowerCase().replace(/[-_ ]/g, "");
    const meant = !OTHER_WORDS.test(typed) &&
      group.names.find((name) => isSlip(typed, name) || group.lookAlikes?.[name]?.test(typed));
    if (meant) {
      const found = describeValue(prefix + key);
      throw new TypeError(`Cannot use ${found}: no such option, did you mean "${prefix}${meant}"?`);
    }
    if ((group.unrelated ??= new Set()).size < MAX_REMEMBERED_KEYS) group.unrelated.add(key);
  }
  return options;
}

/** A long name is still recognised with two slips, and a very short one only without any. */
function isSlip(typed: string, name: string): boolean {
  const wanted = name.toLowerCase();
  if (name.length < 4) return typed === wanted;
  if (name.length > 8) return isWithinEdits(typed, wanted, 2);
  // Another first letter makes another word: "reader" is no slip for "header".
  const isOtherWord = typed[0] !== wanted[0] && typed.slice(1) === wanted.slice(1);
  return !isOtherWord && isWithinEdits(typed, wanted, 1);
}

/** An edit adds, drops or replaces a letter, or swaps two neighbours. */
function isWithinEdits(a: string, b: string, edits: number): boolean {
  if (Math.abs(a.length - b.length) > edits) return false;
  if (a === b) return true;
  let at = 0;
  while (a[at] === b[at]) at++;
  const skipping = (inA: number, inB: number) =>
    isWithinEdits(a.slice(at + inA), b.slice(at + inB), edits - 1);
  return skipping(1, 0) || skipping(0, 1) || skipping(1, 1) ||
    (a[at] === b[at + 1] && a[at + 1] === b[at] && skipping(2, 2));
}
