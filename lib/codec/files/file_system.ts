// What the file calls share. They alone in the codec need Deno.
import { describeValue } from "../../format/bytes.ts";

/** Checks a caller's path, and that there is a file system to use it on. */
export function checkPath(path: string | URL): void {
  if (typeof path !== "string" && !(path instanceof URL)) {
    throw new TypeError(`Cannot use path: got ${describeValue(path)}, expected a string or a URL`);
  }
  if (typeof Deno === "undefined") {
    throw new TypeError(
      `Cannot open ${path}: the file calls need Deno, use CompressStream or DecompressStream here`,
    );
  }
}

export function pathText(path: string | URL): string {
  if (typeof path === "string") return path;
  if (path.protocol !== "file:") {
    throw new TypeError(`Cannot use path: got a URL of ${path.protocol}, expected one of file:`);
  }
  // A lone % is valid in a URL, and stands for itself.
  const text = decodeURIComponent(path.pathname.replace(/%(?![0-9a-f]{2})/gi, "%25"));
  if (Deno.build.os !== "windows") return text;
  return path.hostname ? `//${path.hostname}${text}` : text.replace(/^\/(?=[a-z]:)/i, "");
}

/** The folder part of `path` with its last separator, which is nothing for a bare name. */
export function folderOf(path: string): string {
  const separators = Deno.build.os === "windows" ? ["/", "\\", ":"] : ["/"];
  return path.slice(0, Math.max(...separators.map((each) => path.lastIndexOf(each))) + 1);
}

/**
 * After a link to a folder, `..` leads to the parent of the link's target. The system knows that,
 * but under limited permissions some of Deno's calls drop `link/..` from the text instead, and so
 * reach another file. This gives a path to the same file on which all calls agree.
 */
export async function resolveDots(path: string): Promise<string> {
  if (Deno.build.os === "windows" || !hasInnerDots(path)) return path;
  const resolved: string[] = [];
  let hasLink = false;
  for (const part of path.split("/")) {
    const last = resolved.at(-1);
    if (last !== undefined && (part === "." || part === "")) continue;
    if (part !== ".." || [undefined, "", ".", ".."].includes(last)) {
      resolved.push(part);
      continue;
    }
    const folder = resolved.join("/");
    // Where this cannot be read, the call that uses the path reports it.
    const entry = await Deno.lstat(folder).catch(() => undefined);
    if (entry?.isSymlink) {
      resolved.splice(0, Infinity, ...(await Deno.realPath(folder)).split("/"));
      hasLink = true;
    } else if (!entry?.isDirectory) return path;
    resolved.pop();
  }
  return hasLink ? resolved.join("/") : path;
}

/** Whether `..` follows the name of a folder. */
function hasInnerDots(path: string): boolean {
  return /(^|\/)\.\.(\/|$)/.test(path.replace(/^(\.{0,2}\/)+/, ""));
}

/** A new name survives a power cut only once its folder is on disk too. */
export async function syncFolderOf(path: string): Promise<void> {
  // Windows cannot open a folder, and elsewhere one may be writable but not readable.
  const folder = await Deno.open(`${folderOf(path)}.`).catch(() => undefined);
  try {
    await folder?.sync();
  } catch (error) {
    // Some file systems have no such call.
    if (!["EINVAL", "ENOTSUP", "EBADF"].includes((error as { code: string }).code)) throw error;
  } finally {
    folder?.close();
  }
}

/** For `catch`: turns a missing file into undefined. */
export function unlessMissing(error: unknown): undefined {
  if (!(error instanceof Deno.errors.NotFound)) throw error;
}

export function isSameFile(a: Deno.FileInfo, b: Deno.FileInfo): boolean {
  return a.dev === b.dev && a.ino === b.ino;
}

/** Each chunk is written whole before the next is asked for, so it may be lent. */
export async function writeChunks(
  file: Deno.FsFile,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<void> {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length;) at += await file.write(chunk.subarray(at));
  }
}

// Where bytes that are written to a path end up.

/** These name a descriptor that is already open, whatever kind of file is behind it. */
const DESCRIPTOR = /^\/dev\/std(out|err)$|^\/(dev|proc\/[^/]+)\/fd\/\d+$/;

interface Destination {
  /** The path, once symbolic links are followed. */
  path: string;
  /** What is there, if anything. */
  info?: Deno.FileInfo;
  /** Whether it is a pipe, a device or a descriptor, which can be written but not replaced. */
  isSpecial: boolean;
}

/** Unlike `Deno.realPath`, this also follows a link to a file that does not exist yet. */
export async function findDestination(path: string): Promise<Destination> {
  // This throws on a loop of links, so the walk below ends.
  const info = await Deno.stat(path).catch(unlessMissing);
  if (info?.isDirectory) {
    throw new Deno.errors.IsADirectory(`Cannot write ${path}: it is a folder, expected a file`);
  }
  if (info && !info.isFile) return { path, info, isSpecial: true };
  while (!DESCRIPTOR.test(path)) {
    const entry = await Deno.lstat(path).catch(unlessMissing);
    if (!entry?.isSymlink) return { path, info, isSpecial: false };
    const target = await Deno.readLink(path);
    const isAbsolute = Deno.build.os === "windows" ? /^([a-z]:)?[\\/]/i : /^\//;
    path = await resolveDots(isAbsolute.test(target) ? target : folderOf(path) + target);
  }
  return { path, info, isSpecial: true };
}

export async function writeSpecialFile(
  { path, info }: Destination,
  chunks: AsyncIterable<Uint8Array>,
): Promise<void> {
  // Opening a descriptor's file again would otherwise start at its first byte.
  const file = await Deno.open(path, { write: true, append: info?.isFile });
  try {
    await writeChunks(file, chunks);
    if (info?.isFile) await file.sync();
  } finally {
    file.close();
  }
}

export interface ReplaceOptions {
  /** If false, a file that is there when the writing ends is `AlreadyExists`. The default is true. */
  overwrite?: boolean;
  /** If false, a link, pipe or device at the path is itself replaced. The default is true. */
  follow?: boolean;
  /** The file whose mode, owner and times to take, instead of the old file's mode and owner. */
  like?: Deno.FileInfo;
  /** Is told the temporary file, for a caller that must remove it when the process is stopped. */
  onTemporary?(path: string): void;
}

/**
 * Writes `chunks` to a temporary file beside `path`, and renames it once it is whole and on disk.
 * After a failure the old file is untouched and the temporary one is gone.
 */
export async function replaceFile(
  path: string,
  chunks: AsyncIterable<Uint8Array>,
  { overwrite = true, follow = true, like, onTemporary }: ReplaceOptions = {},
): Promise<void> {
  const destination = follow ? await findDestination(path) : { path, isSpecial: false };
  if (destination.isSpecial) return await writeSpecialFile(destination, chunks);

  const model = like ?? destination.info;
  // The name is not made from the file's own, which may be as long as a name can be.
  const temporary = `${folderOf(destination.path)}.flatecheck-${crypto.randomUUID()}.tmp`;
  onTemporary?.(temporary);
  try {
    // Until it has its final mode, nobody else may open it.
    const mode = model ? 0o600 : 0o666;
    const file = Deno.openSync(temporary, { write: true, createNew: true, mode });
    try {
      await writeChunks(file, chunks);
      if (model) await copyAccess(model, temporary);
      if (like?.mtime) await file.utime(like.atime ?? like.mtime, like.mtime).catch(() => {});
      await file.sync();
    } finally {
      file.close();
    }
    await (overwrite ? Deno.rename : renameIfAbsent)(temporary, destination.path);
    await syncFolderOf(destination.path);
  } catch (error) {
    await Deno.remove(temporary).catch(() => {});
    // The caller has never heard of the temporary file.
    if (error instanceof Error && error.message.includes(temporary)) {
      error.message = error.message.replace(temporary, () => path);
    }
    throw error;
  }
}

/** Only root may give a file away, and some file systems have neither owners nor modes. */
async function copyAccess({ mode, uid, gid }: Deno.FileInfo, path: string): Promise<void> {
  if (mode === null || Deno.build.os === "windows") return;
  const succeeds = (change: Promise<void>) => change.then(() => true, () => false);
  const hasGroup = await succeeds(Deno.chown(path, null, gid));
  const hasOwner = await succeeds(Deno.chown(path, uid, null));
  // The set-ID bits would lend out the rights of another user than before.
  await succeeds(Deno.chmod(path, mode & (hasOwner && hasGroup ? 0o7777 : 0o777)));
}

/** A hard link never replaces a file, so there is no moment at which one could be lost. */
async function renameIfAbsent(from: string, to: string): Promise<void> {
  try {
    await Deno.link(from, to);
  } catch (error) {
    if (await Deno.lstat(to).catch(unlessMissing)) {
      throw new Deno.errors.AlreadyExists(`Cannot write ${to}: it exists`, { cause: error });
    }
    // This file system has no hard links.
    return await Deno.rename(from, to);
  }
  await Deno.remove(from);
}
