import { assert, assertEquals } from "@std/assert";
import { findExecutable } from "../../tools/targets/process/launch.ts";
import { launchChromium } from "../../tools/targets/bridge/chromium_relay.ts";
import { systemTest } from "../support/system.ts";
import { cloneProject, expectedProbe, PROBE, succeed } from "./outside.ts";

const NAME = "@flatecheck/flatecheck";

const TYPED_PROGRAM = `
import { decompress, type Report, runConformance } from "${NAME}";
import { compress } from "${NAME}/codec";
export const bytes: Uint8Array = compress("foo", { level: 9 });
export const report: Report = await runConformance({ name: "a", formats: ["gzip"], decompress });
// @ts-expect-error: the types are really there
compress("foo", { format: "zip" });`;

const PROGRAM = `
import * as threads from "node:worker_threads";
import * as library from "${NAME}";
import { probe } from "./probe.js";
console.log(JSON.stringify(await probe(library, globalThis.Worker ?? threads.Worker)));`;

systemTest("the package is clean, and works in Node, Bun and Chromium", async (folder, t) => {
  const clone = await cloneProject(folder);
  const [cwd, tarball] = [`${folder}/work`, `${folder}/flatecheck.tgz`];

  await t.step("deno publish --dry-run has nothing to warn of", async () => {
    const { stderr } = await succeed(Deno.execPath(), ["publish", "--dry-run"], { cwd: clone });
    assert(!/^warning/im.test(stderr), stderr);
  });

  await succeed(Deno.execPath(), ["pack", "--no-source-maps", "-o", tarball], { cwd: clone });
  Deno.mkdirSync(cwd);
  Deno.writeTextFileSync(`${cwd}/package.json`, `{ "type": "module" }`);
  const quickly = ["--prefer-offline", "--no-audit", "--no-fund"];
  await succeed("npm", ["install", ...quickly, tarball, "typescript@7"], { cwd });

  await t.step("the tarball holds no tests or build sources, and needs only pako", async () => {
    const paths = (await succeed("tar", ["-tzf", tarball])).stdout.trim().split("\n");
    const wanted =
      /^package\/(LICENSE|README\.md|(lib\/engine\/pako\/)?\w+\.json|corpus\/.*|(mod|codec|lib\/.*)\.(js|d\.ts))$/;
    assertEquals(paths.filter((path) => !wanted.test(path)), []);
    const manifest = JSON.parse(Deno.readTextFileSync(`${cwd}/node_modules/${NAME}/package.json`));
    assertEquals(Object.keys(manifest.dependencies), ["pako"]);
  });

  await t.step("its types check without Deno's", async () => {
    Deno.writeTextFileSync(`${cwd}/typed.ts`, TYPED_PROGRAM);
    const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
    await succeed(`${cwd}/node_modules/.bin/tsc`, [...flags, "typed.ts"], { cwd });
  });

  Deno.copyFileSync(PROBE, `${cwd}/probe.js`);
  Deno.writeTextFileSync(`${cwd}/main.js`, PROGRAM);
  for (const runtime of ["node", "bun"]) {
    await t.step({
      name: `${runtime} writes Deno's bytes, and passes the suite`,
      ignore: isExcused(runtime),
      async fn() {
        const { stdout } = await succeed(runtime, ["main.js"], { cwd });
        assertEquals(JSON.parse(stdout), await expectedProbe());
      },
    });
  }
  await t.step({
    name: "chromium writes Deno's bytes, and passes the suite",
    ignore: isExcused("chromium"),
    fn: async () => assertEquals(await probeInChromium(cwd), await expectedProbe()),
  });
}, { tools: ["git", "npm", "tar"] });

function isExcused(program: string): boolean {
  return !findExecutable(program) && !Deno.env.get("CI");
}

async function probeInChromium(folder: string): Promise<unknown> {
  const pako = JSON.parse(Deno.readTextFileSync(`${folder}/node_modules/pako/package.json`));
  const imports = {
    [NAME]: `/node_modules/${NAME}/mod.js`,
    pako: `/node_modules/pako/${pako.module}`,
  };
  const html = `<script type="importmap">${JSON.stringify({ imports })}</script>`;
  Deno.writeTextFileSync(`${folder}/index.html`, html);

  await using browser = await launchChromium(findExecutable("chromium")!);
  const page = await browser.newPage();
  // Every request is answered from the folder, so none leaves the browser.
  await page.route("**", (route) => {
    return route.fulfill({ path: folder + new URL(route.request().url()).pathname });
  });
  await page.goto("http://localhost/index.html");
  return await page.evaluate(`Promise.all([import("/probe.js"), import("${NAME}")])
    .then(([{ probe }, library]) => probe(library, Worker))`);
}
