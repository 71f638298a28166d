// What `compress` and `decompress` do to keep data safe.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { bytesOf } from "../../../../lib/assembler/mod.ts";
import { compress, decompressText } from "../../../../mod.ts";
import { listFolder } from "../../../support/folders.ts";
import { CLI, run, runCli, systemTest } from "../../../support/system.ts";

systemTest("after a linked folder, .. leads to one file under any permissions", async (folder) => {
  for (const permissions of [["-A"], ["-R=.", "-W=."]]) {
    const cwd = Deno.makeTempDirSync({ dir: folder });
    Deno.mkdirSync(`${cwd}/real/sub`, { recursive: true });
    Deno.symlinkSync("real/sub", `${cwd}/link`);
    Deno.writeTextFileSync(`${cwd}/real/d`, "meant");
    Deno.writeTextFileSync(`${cwd}/d`, "bystander");
    const args = [...CLI.flatMap((word) => word === "-A" ? permissions : word), "compress"];
    const { code, stderr } = await run(Deno.execPath(), [...args, "--rm", "link/../d"], { cwd });
    assertEquals(code, 0, stderr);
    assertEquals([listFolder(cwd), listFolder(`${cwd}/real`)], [["d", "link", "real"], [
      "d.gz",
      "sub",
    ]]);
    assertEquals(decompressText(Deno.readFileSync(`${cwd}/real/d.gz`)), "meant");
  }
});

systemTest(
  "the folder is synced after the output is named, and before the input goes",
  async (cwd) => {
    const script = `const log = (text) => console.log(text);
    for (const name of ["rename", "link", "remove"]) {
      const real = Deno[name];
      Deno[name] = (...paths) => (log(name + " " + paths.at(-1)), real(...paths));
    }
    const { sync } = Deno.FsFile.prototype;
    Deno.FsFile.prototype.sync = function () {
      log(this.statSync().isDirectory ? "sync folder" : "sync file");
      return sync.call(this);
    };`;
    Deno.writeTextFileSync(`${cwd}/spy.js`, script);
    for (const [flag, naming] of [["-q", "link"], ["-f", "rename"]]) {
      Deno.writeTextFileSync(`${cwd}/a`, "data");
      const args = [...CLI.toSpliced(1, 0, "--preload", "./spy.js"), "compress", flag, "--rm", "a"];
      const { stdout } = await run(Deno.execPath(), args, { cwd });
      const calls = stdout.trim().split("\n").filter((line) => !line.endsWith(".tmp"));
      assertEquals(calls, ["sync file", `${naming} a.gz`, "sync folder", "remove a"]);
    }
  },
);

systemTest("Ctrl-C removes the temporary file, and the command dies of the signal", async (cwd) => {
  const child = new Deno.Command(Deno.execPath(), {
    args: [...CLI, "compress", "-o", "a.gz"],
    cwd,
    stdin: "piped",
  }).spawn();
  while (listFolder(cwd).length === 0) await new Promise((resolve) => setTimeout(resolve, 10));
  child.kill("SIGINT");
  assertEquals([(await child.status).signal, listFolder(cwd)], ["SIGINT", []]);
  await child.stdin.close();
});

systemTest("--tolerate gives the data with a warning, and keeps the input", async (cwd) => {
  Deno.writeFileSync(`${cwd}/a.gz`, compress("foo").subarray(0, -3));
  const decode = (fault: string) =>
    runCli(["decompress", "--tolerate", fault, "--rm", "a.gz"], { cwd });
  assertEquals((await decode("bad_checksum")).code, 1);
  const { code, stderr } = await decode("truncated");
  assertEquals([code, listFolder(cwd), Deno.readTextFileSync(`${cwd}/a`)], [
    0,
    ["a", "a.gz"],
    "foo",
  ]);
  assertStringIncludes(stderr, "Tolerated truncated at byte 20");
});

systemTest("BGZF that is cut between two blocks gives a warning", async () => {
  const data = "x".repeat(200_000);
  const { bytes: bgzf } = await runCli(["compress", "--bgzf", "--threads", "2"], { input: data });
  assertEquals(bgzf, compress(data, { bgzf: true }));
  for (
    const args of [["decompress", "--threads", "2"], ["decompress", "--salvage"], ["inspect", "-"]]
  ) {
    for (const input of [bgzf, bgzf.subarray(0, -28)]) {
      const { code, stdout, stderr } = await runCli(args, { input });
      assertEquals([code, /end-of-file block/.test(stdout + stderr)], [0, input !== bgzf]);
    }
  }
});

systemTest("normalize keeps BGZF readable as BGZF, or says that it does not", async (cwd) => {
  const data = "0123456789".repeat(20_000);
  Deno.writeFileSync(`${cwd}/a.gz`, compress(data, { bgzf: true, header: { mtime: 5 } }));
  Deno.writeFileSync(`${cwd}/model.gz`, compress("model", { bgzf: true }));
  const normalize = (...flags: string[]) =>
    runCli(["normalize", "a.gz", "-f", "-o", "b.gz", ...flags], { cwd });
  for (const flags of [[], ["--header-from", "model.gz"]]) {
    assertEquals((await normalize(...flags)).stderr, "");
    assertEquals(Deno.readFileSync(`${cwd}/b.gz`), compress(data, { bgzf: true }));
  }
  for (const flags of [["--join"], ["--name", "a"], ["--header-from", "model.gz", "--name", "a"]]) {
    assertStringIncludes((await normalize(...flags)).stderr, "not BGZF");
  }
  const { code, stderr } = await normalize("--join", "--header-from", "model.gz");
  assert(code === 2 && stderr.includes("more than 65536 bytes"), stderr);
});

systemTest("long names in many members take no more than 256 MiB", async (cwd) => {
  const named = (letter: string) => compress("a", { header: { name: letter.repeat(1e6) } });
  Deno.writeFileSync(`${cwd}/model.gz`, named("a"));
  Deno.writeFileSync(`${cwd}/tiny.gz`, bytesOf(...Array(400).fill(compress("a"))));
  for (const letter of "é\x01") {
    Deno.writeFileSync(
      `${cwd}/${letter.charCodeAt(0)}.gz`,
      bytesOf(...Array(60).fill(named(letter))),
    );
  }
  // A child inherits the peak of its parent, so a small one stands in between.
  const script = `import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)`;
  for (
    const line of [
      "normalize tiny.gz --header-from model.gz",
      "diff --json 1.gz 233.gz",
      "diff tiny.gz 1.gz",
      "inspect 1.gz",
    ]
  ) {
    const { stdout } = await run("python3", [
      "-c",
      script,
      Deno.execPath(),
      ...CLI,
      ...line.split(" "),
    ], { cwd });
    assert(Number(stdout) > 0 && Number(stdout) < 256 * 1024, `${line}: ${stdout} KiB`);
  }
}, { tools: ["python3"] });
