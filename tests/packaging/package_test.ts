import { assert, assertEquals } from "@std/assert";
import { findExecutable } from "../../tools/targets/process/launch.ts";
import { launchChromium } from "../../tools/targets/bridge/chromium_relay.ts";
import { listFolder } from "../support/folders.ts";
import { ROOT, systemTest } from "../support/system.ts";
import { cloneProject, expectedProbe, succeed } from "./outside.ts";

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
import { problemsOfStreams } from "./stream_life.js";
const result = await probe(library, globalThis.Worker ?? threads.Worker);
console.log(JSON.stringify([result, await problemsOfStreams(library)]));`;

const PIPELINE = `
import { Duplex, Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { compress, CompressStream, DecompressStream } from "${NAME}/codec";
const data = new Uint8Array(8 << 20);
for (const [Stream, chunk] of [[CompressStream, data], [DecompressStream, compress(data)]]) {
  const sink = new Writable({ write: (_chunk, _encoding, done) => done(new Error("full")) });
  await pipeline(Readable.from([chunk]), Duplex.fromWeb(new Stream()), sink)
    .catch(({ message }) => console.log(message));
}`;

/** A site that uses all of the package in its page and in a worker. */
const SITE = {
  "index.html": `<script type="module" src="./page.js"></script>`,
  "page.js": `import * as library from "${NAME}";
    import * as codec from "${NAME}/codec";
    globalThis.kept = [library, codec];
    new Worker(new URL("./worker.js", import.meta.url), { type: "module" });`,
  "worker.js": `import * as library from "${NAME}";
    import * as codec from "${NAME}/codec";
    globalThis.kept = [library, codec];
    console.log(codec.decompressText(library.compress("bundled")));`,
};

/** The compiler flags of two kinds of project, neither of which has Deno's types. */
const PROJECTS = {
  browser: "--module esnext --moduleResolution bundler --lib es2022,dom",
  Node: "--module nodenext --lib es2022 --types node",
};

systemTest("the package is clean, and works in Node, Bun and Chromium", async (folder, t) => {
  const clone = await cloneProject(folder);
  const [cwd, tarball] = [`${folder}/work`, `${folder}/flatecheck.tgz`];

  await t.step("deno publish --dry-run has nothing to warn of", async () => {
    const { stderr } = await succeed(Deno.execPath(), ["publish", "--dry-run"], { cwd: clone });
    assert(!/^warning/im.test(stderr), stderr);
  });

  await succeed(Deno.execPath(), ["task", "pack", tarball], { cwd: clone });
  Deno.mkdirSync(cwd);
  Deno.writeTextFileSync(`${cwd}/package.json`, `{ "type": "module" }`);
  const quickly = ["--prefer-offline", "--no-audit", "--no-fund"];
  const tools = ["typescript@7", "@types/node@20", "vite@8", "esbuild@0.28"];
  await succeed("npm", ["install", ...quickly, tarball, ...tools], { cwd });
  const bin = `${cwd}/node_modules/.bin`;

  await t.step("the tarball holds no tests or build sources, and needs only pako", async () => {
    const paths = (await succeed("tar", ["-tzf", tarball])).stdout.trim().split("\n");
    const wanted =
      /^package\/(LICENSE|README\.md|(lib\/engine\/pako\/)?\w+\.json|corpus\/.*|(mod|codec|lib\/.*)\.(js|d\.ts))$/;
    assertEquals(paths.filter((path) => !path.endsWith("/") && !wanted.test(path)), []);
    const manifest = JSON.parse(Deno.readTextFileSync(`${cwd}/node_modules/${NAME}/package.json`));
    assertEquals(manifest.dependencies, { pako: "3.0.3" });
  });

  Deno.writeTextFileSync(`${cwd}/typed.ts`, TYPED_PROGRAM);
  for (const [project, flags] of Object.entries(PROJECTS)) {
    await t.step(`its types pass tsc --strict in a ${project} project`, async () => {
      const args = `--noEmit --strict --target es2022 ${flags} typed.ts`;
      await succeed(`${bin}/tsc`, args.split(" "), { cwd });
    });
  }

  await t.step(
    "Vite and esbuild bundle it for a page and a worker, by their defaults",
    async () => {
      const site = `${cwd}/site`;
      Deno.mkdirSync(site);
      for (const [name, text] of Object.entries(SITE)) {
        Deno.writeTextFileSync(`${site}/${name}`, text);
      }
      await succeed(`${bin}/vite`, ["build"], { cwd: site });
      const entries = ["page.js", "worker.js"];
      await succeed(`${bin}/esbuild`, [...entries, "--bundle", "--outdir=out"], { cwd: site });
      const byVite = listFolder(`${site}/dist/assets`).find((name) => name.startsWith("worker"));
      for (const bundle of [`dist/assets/${byVite}`, "out/worker.js"]) {
        assertEquals((await succeed("node", [bundle], { cwd: site })).stdout, "bundled\n");
      }
    },
  );

  await t.step("a failing sink rejects Node's pipeline, and the process lives", async () => {
    Deno.writeTextFileSync(`${cwd}/pipeline.js`, PIPELINE);
    assertEquals((await succeed("node", ["pipeline.js"], { cwd })).stdout, "full\nfull\n");
  });

  for (const name of ["probe.js", "stream_life.js"]) {
    Deno.copyFileSync(`${ROOT}tests/packaging/${name}`, `${cwd}/${name}`);
  }
  Deno.writeTextFileSync(`${cwd}/main.js`, PROGRAM);
  for (const runtime of ["node", "bun"]) {
    await t.step({
      name: `${runtime} writes Deno's bytes, passes the suite, and stops streams cleanly`,
      ignore: isExcused(runtime),
      async fn() {
        const { stdout } = await succeed(runtime, ["main.js"], { cwd });
        assertEquals(JSON.parse(stdout), [await expectedProbe(), []]);
      },
    });
  }
  await t.step({
    name: "chromium writes Deno's bytes, passes the suite, and stops streams cleanly",
    ignore: isExcused("chromium"),
    fn: async () => assertEquals(await probeInChromium(cwd), [await expectedProbe(), []]),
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
  return await page.evaluate(`(async () => {
    const library = await import("${NAME}");
    const result = await (await import("/probe.js")).probe(library, Worker);
    return [result, await (await import("/stream_life.js")).problemsOfStreams(library)];
  })()`);
}
