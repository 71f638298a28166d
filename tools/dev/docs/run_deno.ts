const ROOT = new URL("../../../", import.meta.url);

/** Runs Deno in the project's folder, and gives its standard output. */
export async function runDeno(args: string[]): Promise<Uint8Array> {
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd: ROOT })
    .output();
  if (success) return stdout;
  throw new Error(`Cannot run deno ${args[0]}: ${new TextDecoder().decode(stderr)}`);
}
