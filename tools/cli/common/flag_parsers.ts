// Parsers for the values of flags. A list is separated by commas, or given again.
import { InvalidArgumentError } from "./commander.ts";

const UNITS = ["", "k", "m", "g"];
const ALL_SIZES = "64,1K,16K,256K,4M,64M";

type ListParser<T> = (text: string, earlier?: T[]) => T[];

export function integerFlag(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && min <= Number(text) && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Expected a number from ${min} to ${max}.`);
  };
}

/** For values that may hold a comma, such as paths. */
export function repeatedFlag(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function listOf<T>(parseItem: (item: string) => T[]): ListParser<T> {
  return (text, earlier = []) => {
    const items = text.split(",").map((item) => item.trim());
    return [...earlier, ...items.flatMap((item) => parseItem(item))];
  };
}

export function choiceList<T extends string>(choices: readonly T[]): ListParser<T> {
  return listOf((item) => {
    if (item === "all") return [...choices];
    if (choices.includes(item as T)) return [item as T];
    throw new InvalidArgumentError(`Expected all, or some of ${choices.join(", ")}.`);
  });
}

/** Takes numbers and ranges: `1,6-9`. */
export function integerList(min: number, max: number): ListParser<number> {
  return listOf((item) => {
    const [, from, to = from] = /^(\d+)(?:-(\d+))?$/.exec(item) ?? [];
    if (!(min <= +from && +from <= +to && +to <= max)) {
      throw new InvalidArgumentError(`Expected numbers or ranges from ${min} to ${max}.`);
    }
    return Array.from({ length: +to - +from + 1 }, (_, index) => +from + index);
  });
}

/** Takes `64`, `64B`, `1K` and `1.5MiB`. Every unit is a power of 1024. */
export const sizeList: ListParser<number> = listOf((item): number[] => {
  if (item === "all") return sizeList(ALL_SIZES);
  const [, number, unit = ""] = /^(\d+(?:\.\d+)?) ?(?:([kmg])i?)?b?$/.exec(item.toLowerCase()) ??
    [];
  const size = Math.floor(Number(number) * 1024 ** UNITS.indexOf(unit));
  if (size >= 1 && size <= 2 ** 30) return [size];
  throw new InvalidArgumentError("Expected all, or sizes from 1 to 1G, such as 64,1K,8M.");
});
