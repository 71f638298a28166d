import { assertEquals, assertStringIncludes } from "@std/assert";
import { junitReport } from "../../../../../tools/cli/conform/reports/junit_report.ts";
import { run, systemTest } from "../../../../support/system.ts";
import {
  AWKWARD_AS_SHOWN,
  HEADER_CRC,
  HOSTILE,
  RESERVED,
  sampleRun,
  type Sketch,
  THREE,
} from "./sample_run.ts";

/** Has a real XML parser read the report, and answers XPath queries. */
async function query(sketches: Record<string, Sketch>, paths: string[]) {
  const input = junitReport(await sampleRun(sketches));
  const answers = [];
  for (const path of paths) {
    const { stdout, stderr } = await run("xmllint", ["--xpath", `string(${path})`, "-"], { input });
    assertEquals(stderr, "");
    answers.push(stdout.trim());
  }
  return answers;
}

const xmlTest = (name: string, fn: () => unknown) => systemTest(name, fn, { tools: ["xmllint"] });

xmlTest("the counts of a JUnit report are those of its elements", async () => {
  const counts = await query(THREE, [
    "concat(/testsuites/@tests, ' ', count(//testcase))",
    "concat(/testsuites/@failures, ' ', count(//testcase/failure))",
    "concat(//testsuite[@name='lax']/@failures, ' ', count(//testsuite[@name='lax']//failure))",
    "concat(//testsuite[@name='partial']/@skipped, ' ', count(//testcase/skipped))",
    "count(//testsuite[@name and @tests and @failures and @errors and @time])",
    "count(//testcase[@name and @classname and @time])",
  ]);
  assertEquals(counts, ["12 12", "3 3", "3 3", "1 1", "3", "12"]);
});

xmlTest("a JUnit failure says what happened, and how to see it again", async () => {
  const failure = `//testcase[@name='${RESERVED}']/failure`;
  const [type, message, body] = await query(THREE, [
    `${failure}/@type`,
    `${failure}/@message`,
    failure,
  ]);
  assertEquals([type, message], ["accepted_invalid", "It ignored the flag"]);
  assertStringIncludes(body, "expected: A decoder must reject the input\n");
  assertStringIncludes(body, `rerun: flatecheck conform lax --filter ${RESERVED}`);
});

xmlTest("in JUnit an excused failure is skipped, and a stale entry fails", async () => {
  const lax: Sketch = {
    ...THREE.lax,
    excused: new Map([[HEADER_CRC, "known failure"]]),
    stale: [{ entry: "gzip/gone", problem: "matches no case" }],
  };
  assertEquals(
    await query({ lax }, [
      `//testcase[@name='${HEADER_CRC}']/skipped/@message`,
      "//testcase[@name='gzip/gone']/failure/@message",
      "/testsuites/@failures",
    ]),
    [
      "Failed, but excused (known failure): It ignored the sum",
      "The known failure gzip/gone matches no case. Remove it",
      "3",
    ],
  );
});

xmlTest("a target's text stays text in JUnit", async () => {
  const paths = ["//testsuite/@name", "//property[@name='version']/@value", "//failure/@message"];
  assertEquals(await query(HOSTILE, paths), Array(3).fill(AWKWARD_AS_SHOWN));
});
