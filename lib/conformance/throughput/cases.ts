import type { MeasuredCase } from "../corpus/suite_case.ts";
import type { Scenario } from "./judge_throughput.ts";

const LINEAR = "take time in proportion to";

const SCENARIOS: (Scenario & { name: string; purpose: string; demand: string })[] = [
  ...(["decompress", "compress"] as const).flatMap((operation) => [
    {
      name: `size/${operation}`,
      purpose: `One call to ${operation} a large input costs about as much as 16 on its parts.`,
      demand: `${LINEAR} the size of the data`,
      operation,
      api: "call" as const,
      varies: "size" as const,
    },
    {
      name: `chunks/${operation}`,
      purpose:
        `One stream that is fed many small chunks to ${operation} costs about as much as 16 ` +
        "streams that share them.",
      demand: `${LINEAR} the number of chunks`,
      operation,
      api: "stream" as const,
      varies: "chunks" as const,
    },
    {
      name: `views/${operation}`,
      purpose: `An unaligned view into a large buffer costs about as much to ${operation} as an ` +
        "array of its own.",
      demand: "take about as long for a view as for a plain array",
      operation,
      api: "call" as const,
      varies: "views" as const,
    },
  ]),
  ...(["call", "stream"] as const).map((api) => ({
    name: `members/${api}`,
    purpose: `One ${api} that decodes many gzip members costs about as much as 16 that share them.`,
    demand: `${LINEAR} the number of members`,
    operation: "decompress" as const,
    api,
    varies: "members" as const,
  })),
];

/** The cases that compare an implementation with itself, on the clock `now`. */
export function throughputCases(now?: () => number): MeasuredCase[] {
  return SCENARIOS.map(({ name, purpose, demand, ...scenario }): MeasuredCase => ({
    id: `throughput/${name}`,
    area: "throughput",
    purpose,
    // No specification asks for speed, so these are not `must`. This section comes the closest: it
    // wants data of any length handled with a bounded store.
    section: scenario.varies === "members" ? "RFC 1952 1.1" : "RFC 1951 1.1",
    level: "should",
    operation: "measure",
    expectation: `${
      scenario.operation === "compress" ? "An encoder" : "A decoder"
    } should ${demand}`,
    async measure(implementation, options) {
      const { judgeThroughput } = await import("./judge_throughput.ts");
      return judgeThroughput(implementation, { ...options, ...scenario, now });
    },
  })).sort((a, b) => a.id < b.id ? -1 : 1);
}
