import { assertEquals } from "@std/assert";
import { formatScore, rankTargets } from "../../../../../tools/cli/conform/reports/ranking.ts";
import { sampleRun, THREE } from "./sample_run.ts";

Deno.test("the share passed ranks first, then the cases run, and equals share a rank", async () => {
  const standings = rankTargets(await sampleRun({ ...THREE, twin: {} }));
  assertEquals(standings.map(({ rank, target }) => [rank, target.implementation]), [
    [1, "strict"],
    [1, "twin"],
    [3, "partial"],
    [4, "lax"],
  ]);
});

Deno.test("only a run without a failure scores 100%", () => {
  const score = (ran: number, fail: number) =>
    formatScore({ ran, fail, pass: ran - fail, note: 0, skip: 0 });
  assertEquals([score(9999, 0), score(9999, 1), score(0, 0)], ["100%", "99.9%", "-"]);
});
