// Builds the npm tarball. `deno pack` alone turns our exact version of pako into a range, and with
// another pako the bytes of `engine: "pako"` could change.
import { execFileSync } from "node:child_process";
import { join, resolve } from "node:path";

const tarball = resolve(Deno.args[0] ?? "flatecheck.tgz");
const folder = Deno.makeTempDirSync({ prefix: "flatecheck-pack-" });
try {
  const loose = join(folder, "loose.tgz");
  execFileSync(Deno.execPath(), ["pack", "--no-source-maps", "-o", loose]);
  execFileSync("tar", ["-xzf", "loose.tgz"], { cwd: folder });
  const path = join(folder, "package", "package.json");
  const manifest = JSON.parse(Deno.readTextFileSync(path));
  manifest.dependencies.pako = manifest.dependencies.pako.replace(/^\^/, "");
  Deno.writeTextFileSync(path, `${JSON.stringify(manifest, null, 2)}\n`);
  execFileSync("tar", ["-czf", "exact.tgz", "package"], { cwd: folder });
  Deno.copyFileSync(join(folder, "exact.tgz"), tarball);
  console.log("Wrote %s", tarball);
} finally {
  Deno.removeSync(folder, { recursive: true });
}
