import { assertEquals } from "@std/assert";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { BrowserContextOptions, Page } from "npm:playwright-core@^1";
import { findExecutable } from "../../tools/targets/process/launch.ts";
import { launchChromium } from "../../tools/targets/bridge/chromium_relay.ts";
import { systemTest } from "./system.ts";

type Open = (html: string, options?: BrowserContextOptions) => Promise<Page>;

/** A test that opens pages from files in Chromium. It fails if one errs or fetches anything. */
export function browserTest(name: string, fn: (open: Open, context: Deno.TestContext) => unknown) {
  systemTest(name, async (folder, context) => {
    await using browser = await launchChromium(findExecutable("chromium")!);
    const problems: string[] = [];
    const path = join(folder, "page.html");
    const { href } = pathToFileURL(path);
    await fn(async (html, options) => {
      await Deno.writeTextFile(path, html);
      const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
      page.on("pageerror", ({ message }) => problems.push(message));
      page.on("console", (message) => problems.push(message.text()));
      page.on("request", (request) => request.url() !== href && problems.push(request.url()));
      await page.goto(href);
      return page;
    }, context);
    assertEquals(problems, []);
  }, { tools: ["chromium"] });
}
