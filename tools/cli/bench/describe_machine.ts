import { cpus } from "node:os";
import type { BenchReport } from "./bench_report.ts";

export function describeMachine(): BenchReport["machine"] {
  const permitted = Deno.permissions.querySync({ name: "sys", kind: "cpus" }).state === "granted";
  return {
    cpu: (permitted && cpus()[0]?.model.trim()) || "unknown CPU",
    cores: navigator.hardwareConcurrency,
    system: `${Deno.build.os} ${Deno.build.arch}`,
    runtime: `Deno ${Deno.version.deno}`,
  };
}
