// Benchmark reports whose figures the test chooses, through an injected clock.
import { measureThroughput, type ThroughputOptions } from "../../../../mod.ts";
import type { BenchReport } from "../../../../tools/cli/bench/bench_report.ts";
import {
  atSpeed,
  Clock,
  meteredCodec,
  type Work,
} from "../../../lib/conformance/throughput/metered_codec.ts";

export const MACHINE = { cpu: "Abacus", cores: 2, system: "linux x86_64", runtime: "Deno 2" };

/** Two inputs, of 2 KiB and 4 KiB. */
export const DATA = ["short", "long"].map((name, index) => ({
  name,
  bytes: new TextEncoder().encode("flatecheck bench".repeat(128 << index)),
}));

/** `speeds` gives the MB/s of each implementation. One named "native" is the ceiling. */
export async function sampleReport(
  speeds: Record<string, number | ((work: Work) => number)>,
  options: ThroughputOptions = {},
): Promise<BenchReport> {
  const clock = new Clock();
  const codecs = Object.entries(speeds).map(([name, speed]) =>
    meteredCodec(name, {
      clock,
      cost: (work) => atSpeed(typeof speed === "number" ? speed : speed(work))(work),
    })
  );
  const report = await measureThroughput(codecs, {
    data: DATA,
    rounds: 5,
    roundTime: 0,
    now: clock.now,
    ...options,
  });
  return {
    ...report,
    machine: MACHINE,
    versions: {},
    ceiling: speeds.native ? "native" : undefined,
  };
}
