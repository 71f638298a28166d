// The parts of @std/assert that the tests use, with its signatures, for machines without JSR.
import nodeAssert from "node:assert";
import { inspect, isDeepStrictEqual } from "node:util";

// deno-lint-ignore no-explicit-any
type Constructor<T> = abstract new (...args: any[]) => T;

export function assert(expr: unknown, msg = ""): asserts expr {
  if (!expr) nodeAssert.fail(msg || "Expected a truthy value");
}

export function assertEquals<T>(actual: T, expected: T, msg?: string): void {
  if (isDeepStrictEqual(actual, expected)) return;
  // The difference that node:assert prints takes quadratic memory: gigabytes for a list of cases.
  const show = (value: T) => inspect(value, { depth: 8 }).slice(0, 4000);
  nodeAssert.fail(
    `${msg ?? "Values are not equal"}\nactual: ${show(actual)}\nexpected: ${show(expected)}`,
  );
}

export function assertMatch(actual: string, expected: RegExp, msg?: string): void {
  assert(expected.test(actual), `${msg ?? ""} Expected "${actual}" to match ${expected}`);
}

export function assertStringIncludes(actual: string, expected: string, msg?: string): void {
  assert(actual.includes(expected), `${msg ?? ""} Expected "${actual}" to contain "${expected}"`);
}

function asError<E extends Error>(thrown: unknown, type: Constructor<E>, text = "", msg = ""): E {
  assert(thrown instanceof type, `${msg} Expected a ${type.name}, got ${thrown}`);
  assertStringIncludes(thrown.message, text, msg);
  return thrown;
}

export function assertThrows<E extends Error = Error>(
  fn: () => unknown,
  ErrorClass: Constructor<E>,
  msgIncludes?: string,
  msg?: string,
): E {
  try {
    fn();
  } catch (thrown) {
    return asError(thrown, ErrorClass, msgIncludes, msg);
  }
  return nodeAssert.fail(`${msg ?? ""} Expected the function to throw`);
}

export function assertRejects<E extends Error = Error>(
  fn: () => PromiseLike<unknown>,
  ErrorClass: Constructor<E>,
  msgIncludes?: string,
  msg?: string,
): Promise<E> {
  return Promise.resolve(fn()).then(
    () => nodeAssert.fail(`${msg ?? ""} Expected the function to reject`),
    (thrown) => asError(thrown, ErrorClass, msgIncludes, msg),
  );
}
