import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import type { Page } from "npm:playwright-core@^1";
import type { GradedRun } from "../../../../../../tools/cli/conform/reports/graded_run.ts";
import { htmlReport } from "../../../../../../tools/cli/conform/reports/html/html_report.ts";
import { browserTest } from "../../../../../support/browser.ts";
import {
  AWKWARD_AS_SHOWN,
  DICTIONARY,
  failure,
  HEADER_CRC,
  HOSTILE,
  MINIMAL,
  RESERVED,
  sampleRun,
  THREE,
} from "../sample_run.ts";

const shownCases = (page: Page) => page.locator("tr[data-case]:visible code").allTextContents();
const detail = (page: Page) => page.locator("#detail").innerText();

function cell(page: Page, id: string, column: number) {
  return page.locator(`tr[data-case="${id}"] td`).nth(column);
}

/** The case and the implementation of the cell that has the focus. */
function focused(page: Page) {
  return page.evaluate(`[
    document.activeElement.parentElement.dataset.case,
    matrix.rows[0].cells[document.activeElement.cellIndex]?.title,
  ]`);
}

browserTest("the HTML report", async (open, t) => {
  const show = (run: GradedRun, options = {}) => open(htmlReport(run), options);
  const three = await sampleRun(THREE);

  await t.step("ranks, and marks each outcome without colour", async () => {
    const page = await show(three, { javaScriptEnabled: false });
    const names = await page.locator(".ranking .name").allInnerTexts();
    assertEquals(names.map((name) => name.trim()), ["strict", "partial", "lax 2.0"]);
    const marks = await page.locator("#matrix td").allTextContents();
    assertEquals(marks.join(""), "✓✓✓" + "✓✓✗" + "✓✓!" + "✓–✗");
  });

  await t.step("says a remark once for all the targets that it is about", async () => {
    const peer = { ...THREE.lax, decides: false };
    const page = await show(await sampleRun({ one: peer, strict: {}, other: peer }));
    assertEquals(await page.locator(".remarks li").allInnerTexts(), [
      "one, other: Only surveyed, so these failures do not fail the run.",
    ]);
  });

  await t.step("filters", async () => {
    const page = await show(three);
    const choose = (name: string, value: string) => page.selectOption(`[name=${name}]`, value);
    const search = (words: string) => page.fill("[name=search]", words);
    const filters: [() => Promise<unknown>, string[]][] = [
      [() => search("Reserved BIT"), [RESERVED]],
      [() => search("ignored"), [RESERVED, HEADER_CRC]],
      [() => choose("area", "zlib"), [DICTIONARY]],
      [() => choose("level", "should"), [HEADER_CRC]],
      [() => choose("outcome", "skip"), [DICTIONARY]],
      [() => page.check("[name=disagree]"), [RESERVED, HEADER_CRC, DICTIONARY]],
      [() => choose("target", "strict").then(() => choose("outcome", "fail")), []],
    ];
    for (const [filter, ids] of filters) {
      await page.click("#clear");
      await filter();
      assertEquals(await shownCases(page), ids);
    }
    assertEquals(await page.innerText("#count"), "0 of 4 cases");
    assert(await page.isVisible("#nothing"));
  });

  await t.step("opens a cell, also from its address", async () => {
    const page = await show(three);
    await cell(page, RESERVED, 2).click();
    await page.reload();
    const text = await detail(page);
    for (
      const part of [
        three.cases.get(RESERVED)!.purpose,
        "A decoder must reject the input. RFC 1952",
        "✗ Failed: accepts invalid data",
        "It ignored the flag",
        `flatecheck conform lax --filter ${RESERVED}`,
        "1f 8b",
        "✗ FLG",
      ]
    ) assertStringIncludes(text, part);
  });

  await t.step("leads from the ranking to the failures", async () => {
    const page = await show(three);
    await page.getByLabel("lax failed 2 of 3 cases in gzip header").click();
    await page.getByText("2 of 4 cases").waitFor();
    assertEquals(await shownCases(page), [RESERVED, HEADER_CRC]);
  });

  await t.step("works by keyboard", async () => {
    const page = await show(three);
    const press = async (keys: string) => {
      for (const key of keys.split(" ")) await page.keyboard.press(key);
    };
    await page.focus("#clear");
    await press("Tab");
    assertEquals(await focused(page), [MINIMAL, "strict"]);
    await press("/ g z i p / Enter Control+End ArrowDown ArrowUp Enter");
    assertEquals(await focused(page), [RESERVED, "lax"]);
    assertStringIncludes(await detail(page), "It ignored the flag");
    await press("ArrowLeft");
    assertStringIncludes(await detail(page), "✓ Passed");
    await press("Tab Escape");
    assert(await page.isHidden("#detail"));
    assertEquals(await focused(page), [RESERVED, "partial"]);
  });

  await t.step("is light or dark as the reader prefers", async () => {
    const page = await show(three);
    const background = "getComputedStyle(document.body).backgroundColor";
    assertEquals(await page.evaluate(background), "rgb(255, 255, 255)");
    await page.emulateMedia({ colorScheme: "dark" });
    assertEquals(await page.evaluate(background), "rgb(18, 21, 26)");
  });

  await t.step("shows header bytes, and who writes the same data", async () => {
    const encoder = (os: number, fingerprint: string) => {
      const header = `1f8b08000000000000${os.toString(16).padStart(2, "0")}`;
      const observed = { os, xfl: 0, mtime: 0, header, fingerprint };
      return { verdicts: { [MINIMAL]: { outcome: "note" as const, observed } } };
    };
    const page = await show(
      await sampleRun({
        a: encoder(3, "100-aa"),
        b: encoder(255, "99-bb"),
        c: encoder(0, "100-aa"),
      }),
    );
    const systems = await page.locator("#headers td:first-of-type").allInnerTexts();
    assertEquals(systems.slice(0, 2), ["3 (Unix)", "255 (unknown)"]);
    assertEquals(await page.locator("#twins tbody th").allInnerTexts(), ["b", "a c"]);
  });

  await t.step("keeps a target's text as text", async () => {
    const page = await show(await sampleRun(HOSTILE));
    await page.click("#faults li a");
    await page.waitForSelector("#detail");
    assertEquals(await page.innerText("#detail-target"), AWKWARD_AS_SHOWN);
    assertEquals(await page.innerText("#detail .verdict p"), AWKWARD_AS_SHOWN);
    assertEquals(await page.inputValue("[name=target]"), AWKWARD_AS_SHOWN);
    assertEquals(await page.locator("img, script").count(), 1);
  });

  await t.step("fits the whole corpus and 20 implementations on a laptop", async () => {
    const verdicts = { [DICTIONARY]: failure("It made data up") };
    const version = "156.0.8078.149, with a long story behind it";
    const sketches = Array.from(
      { length: 20 },
      (_, index) => [`codec ${index}`, { verdicts, version }],
    );
    const page = await show(await sampleRun(Object.fromEntries(sketches), []));
    const overflowing = `[document.documentElement, ...document.querySelectorAll(".card")]
      .filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.className)`;
    assertEquals(await page.evaluate(overflowing), []);
    await page.selectOption("[name=outcome]", "fail");
    await cell(page, DICTIONARY, 19).click();
    assertStringIncludes(await detail(page), `conform codec 19 --filter ${DICTIONARY}`);
  });
});
