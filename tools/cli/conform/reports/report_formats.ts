import type { ReportFormats } from "../../common/write_report.ts";
import type { GradedRun } from "./graded_run.ts";
import { htmlReport } from "./html/html_report.ts";
import { jsonReport } from "./json_report.ts";
import { junitReport } from "./junit_report.ts";
import { markdownReport } from "./markdown_report.ts";
import { textReport } from "./text_report.ts";

export const REPORT_FORMATS: ReportFormats<GradedRun> = {
  text: textReport,
  json: jsonReport,
  junit: junitReport,
  markdown: markdownReport,
  html: htmlReport,
};
