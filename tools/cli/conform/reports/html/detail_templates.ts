import { sectionUrl } from "../../../../../lib/conformance/corpus/basis.ts";
import { describeReason } from "../../../../../lib/conformance/corpus/describe_case.ts";
import type { SuiteCase } from "../../../../../lib/conformance/corpus/suite_case.ts";
import type { Result } from "../../../../../lib/conformance/report.ts";
import { type Markup, markup } from "../../../common/markup.ts";
import { explainResult, type GradedRun, type GradedTarget } from "../graded_run.ts";
import { bytesView } from "./bytes_view.ts";

/**
 * What opens behind the cells: a demand, a verdict and the bytes. Most cells share each with others,
 * so each is stored once, and the page grows by little with another implementation.
 */
export class DetailTemplates {
  readonly #run: GradedRun;
  readonly #templates: Markup[] = [];
  readonly #numbers = new Map<string, number>();

  constructor(run: GradedRun) {
    this.#run = run;
  }

  get markup(): Markup {
    return markup`<div id="templates">${
      this.#templates.map((content) => markup`<template>${content}</template>\n`)
    }</div>`;
  }

  /** The numbers of the templates for one cell. */
  partsFor(target: GradedTarget, result: Result): number[] {
    const { id, variant = "" } = result;
    const testCase = this.#run.cases.get(id)!;
    const verdict = verdictOf(testCase, target, result);
    return [
      this.#numberOf(
        `${target.profile} ${id} ${result.basis?.section}`,
        () => this.#demandOf(target, result),
      ),
      this.#numberOf(verdict.source, () => verdict),
      this.#numberOf(
        `bytes ${id} ${variant}`,
        () => testCase.operation === "measure" ? markup`` : bytesView(testCase, variant),
      ),
    ];
  }

  #numberOf(key: string, render: () => Markup): number {
    if (!this.#numbers.has(key)) this.#numbers.set(key, this.#templates.push(render()) - 1);
    return this.#numbers.get(key)!;
  }

  #demandOf(target: GradedTarget, result: Result): Markup {
    const { purpose, expected, section, rule } = explainResult(this.#run, target, result);
    const url = sectionUrl(section);
    const source = url
      ? markup`<a href="${url}" target="_blank" rel="noreferrer">${section}</a>`
      : section;
    return markup`<p>${purpose}</p><h4>Expected</h4>
<p>${expected}. <span class="muted">${source}, ${target.profile} profile. ${rule}</span></p>`;
  }
}

function verdictOf(testCase: SuiteCase, { excused }: GradedTarget, result: Result): Markup {
  const { id, outcome, level, detail = "It did as expected" } = result;
  const headline = {
    pass: "✓ Passed",
    fail: `✗ Failed: ${describeReason(testCase, result)}`,
    note: "Allowed",
    skip: "Skipped",
  }[outcome];
  const excuse = excused.get(id);
  return markup`<h4>What happened</h4><div class="verdict ${outcome} ${level}">
<b>${headline}${excuse && ` (${excuse}: it does not fail the run)`}</b><p>${detail}</p></div>`;
}
