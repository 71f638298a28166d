import type { Case } from "./case.ts";
import type { Implementation, Profile } from "../implementation.ts";
import type { Level, Verdict } from "../report.ts";

export interface JudgeOptions {
  /**
   * The milliseconds that one call may take, or that a stream may go without progress. The default
   * is `defaultTimeout` of the call's size.
   */
  timeout?: number;
  /**
   * Called before each call into the implementation, and as a huge case advances. A supervisor
   * that hears nothing more for `timeout` milliseconds has found a synchronous hang.
   */
  onActivity?(activity: { timeout: number; variant?: string; fraction?: number }): void;
}

/** A case that is a program instead of data: it compares an implementation's speed with itself. */
export interface MeasuredCase extends Pick<Case, "id" | "area" | "purpose" | "section"> {
  operation: "measure";
  level: Level;
  /** What it asks for, as a sentence. */
  expectation: string;
  /** Gives `skip` where the implementation lacks something. What it throws fails the case. */
  measure(implementation: Implementation, options: JudgeOptions): Promise<Verdict>;
}

export type SuiteCase = Case | MeasuredCase;

export function levelOf(testCase: SuiteCase, profile: Profile): Level {
  return testCase.operation === "measure" ? testCase.level : testCase.expect[profile].level;
}

/** Ten seconds, and one more for each MiB that a call reads or writes. */
export function defaultTimeout(bytes = 0): number {
  return 10_000 + 1000 * Math.floor(bytes / 2 ** 20);
}
