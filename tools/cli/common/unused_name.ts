/** `name`, with a number after it if it is one of `used`: `pako (2)`. */
export function unusedName(name: string, used: readonly string[]): string {
  let unused = name;
  for (let number = 2; used.includes(unused); number++) unused = `${name} (${number})`;
  return unused;
}
