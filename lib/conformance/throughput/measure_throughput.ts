import type { ThroughputOptions } from "./plan_workloads.ts";
import type { ThroughputReport } from "./throughput_report.ts";
import type { TimedImplementation } from "./bind_call.ts";

/**
 * Times implementations side by side. After a warm-up they take turns on the same inputs, and every
 * output is verified outside the timed part. One that fails gets an `error` instead of a speed.
 *
 * @example
 * ```ts
 * import { compress, decompress, measureThroughput } from "@flatecheck/flatecheck";
 * import { assert } from "@std/assert";
 *
 * const { measurements } = await measureThroughput(
 *   [{ name: "mine", formats: ["gzip"], compress, decompress }],
 *   { data: ["json"], sizes: [64 * 1024], rounds: 3, roundTime: 1 },
 * );
 * for (const { speed, error } of measurements) assert(speed, error);
 * ```
 *
 * @param implementations What to time. No two may have the same name.
 * @param options The data, sizes and calls to time.
 * @returns A speed or an error for each implementation and each workload that it offers.
 * @throws {TypeError} If an implementation or an option has the wrong type.
 * @throws {RangeError} If an option is out of range, or no implementation offers a workload.
 */
export async function measureThroughput(
  implementations: readonly TimedImplementation[],
  options: ThroughputOptions = {},
): Promise<ThroughputReport> {
  const { runThroughput } = await import("./run_throughput.ts");
  return runThroughput(implementations, options);
}
