import { describeValue } from "../format/bytes.ts";
import { FORMATS } from "../format/format.ts";
import {
  allFeatures,
  type Implementation,
  type Operation,
  PROFILES,
  stepFeatures,
} from "./implementation.ts";

const FUNCTIONS = ["decompress", "compress", "decompressStream", "compressStream"];
const STEPS = ["decompressSteps", "compressSteps"];

/** `problem` is the cause alone, for a caller that has its own words for the action. */
export class InvalidImplementation extends TypeError {
  readonly problem: string;

  constructor(problem: string) {
    super(`Cannot use the implementation: ${problem}`);
    this.problem = problem;
  }
}

/** Throws a TypeError that names the first field in which `value` is no `Implementation`. */
export function validateImplementation(value: unknown): asserts value is Implementation {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    refuse("it", value, "an object with name, formats and a function such as decompress");
  }
  const fields = value as Record<string, unknown>;
  const { name, formats, profile, supports, levels } = fields;
  if (typeof name !== "string" || name.trim() === "") refuse("name", name, "a non-empty string");
  requireList("formats", formats, FORMATS);
  if (formats.length === 0) fail(`formats is empty, expected some of ${quote(FORMATS)}`);
  if (profile !== undefined) requireChoice("profile", profile, PROFILES);
  if (supports !== undefined) requireList("supports", supports, allFeatures());
  if (levels !== undefined && !isLevelList(levels)) {
    refuse("levels", levels, "an array of integers from 0 up, such as [1, 6, 9]");
  }
  for (const field of [...FUNCTIONS, ...STEPS, "profile", "supports"]) {
    // The cases of a misspelt function would be skipped, and the run would pass without them.
    const slip = !(field in fields) && Object.keys(fields).find((key) => isSlipFor(key, field));
    if (slip) fail(`it has the field ${describeValue(slip)}, expected ${describeValue(field)}`);
  }
  const offered = FUNCTIONS.filter((field) => fields[field] !== undefined);
  for (const field of offered) {
    if (typeof fields[field] !== "function") refuse(field, fields[field], "a function");
  }
  validateSteps("decompress", fields.decompressSteps);
  validateSteps("compress", fields.compressSteps);
  if (offered.length === 0 && STEPS.every((field) => fields[field] === undefined)) {
    fail(`it has no function, expected some of ${[...FUNCTIONS, ...STEPS].join(", ")}`);
  }
}

function isLevelList(levels: unknown): boolean {
  return Array.isArray(levels) && levels.length > 0 &&
    levels.every((level) => Number.isInteger(level) && level >= 0);
}

function validateSteps(operation: Operation, steps: unknown): void {
  if (steps === undefined) return;
  const field = `${operation}Steps`;
  if (typeof steps !== "object" || steps === null) {
    refuse(field, steps, "an object with open and supports");
  }
  const { open, supports } = steps as Record<string, unknown>;
  if (typeof open !== "function") refuse(`${field}.open`, open, "a function");
  if (supports === undefined) {
    const slip = Object.keys(steps).find((key) => key !== "supports" && isSlipFor(key, "supports"));
    if (slip) fail(`${field} has the field ${describeValue(slip)}, expected "supports"`);
    return;
  }
  const words = [...stepFeatures(operation), ...allFeatures()];
  if (typeof supports !== "object" || supports === null || Array.isArray(supports)) {
    return requireList(`${field}.supports`, supports, words);
  }
  for (const [format, list] of Object.entries(supports)) {
    requireChoice(`a key of ${field}.supports`, format, FORMATS);
    if (list !== undefined) requireList(`${field}.supports.${format}`, list, words);
  }
}

/** Whether `key` is `field` but for case and one letter added, dropped, changed or swapped. */
function isSlipFor(key: string, field: string): boolean {
  let [a, b] = [key.toLowerCase(), field.toLowerCase()];
  while (a && a[0] === b[0]) [a, b] = [a.slice(1), b.slice(1)];
  while (a && a.at(-1) === b.at(-1)) [a, b] = [a.slice(0, -1), b.slice(0, -1)];
  return Math.max(a.length, b.length) <= 1 || (a.length === 2 && b === a[1] + a[0]);
}

function requireList(
  field: string,
  list: unknown,
  choices: readonly string[],
): asserts list is unknown[] {
  if (!Array.isArray(list)) refuse(field, list, `an array of ${quote(choices)}`);
  for (const [index, item] of list.entries()) requireChoice(`${field}[${index}]`, item, choices);
}

function requireChoice(field: string, value: unknown, choices: readonly unknown[]): void {
  if (!choices.includes(value)) refuse(field, value, `one of ${quote(choices)}`);
}

function quote(choices: readonly unknown[]): string {
  return choices.map(describeValue).join(", ");
}

function refuse(field: string, value: unknown, wanted: string): never {
  fail(`${field} is ${describeValue(value)}, expected ${wanted}`);
}

function fail(problem: string): never {
  throw new InvalidImplementation(problem);
}
