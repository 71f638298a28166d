// Sees to it that no process of a target, and no temporary file, outlives this process.

const PATROL_MILLISECONDS = 200;
const IS_WINDOWS = Deno.build.os === "windows";
const SIGNAL_NUMBERS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 } as const;

export type StopSignal = keyof typeof SIGNAL_NUMBERS;

/**
 * Nothing of ours runs after SIGKILL. So this script keeps the latest list of process groups, and
 * kills them when its input ends.
 */
const REAPER = `
while read -r line; do groups=$line; done
for group in $groups; do kill -s KILL -- "-$group"; done
rm -rf -- "$0"`;

interface Reaper {
  pid: number;
  tell(text: string): void;
}

interface Services {
  folder: string;
  reaper?: Reaper;
}

/** What is told how much memory its largest process holds, by the id of its first process. */
const watched = new Map<number, (resident: number) => void>();
/** Sessions that have just lost their leader. They are swept before their ids can be reused. */
let released: number[] = [];
let services: Services | undefined;
const listeners = new Map<StopSignal, () => void>();
/** Present while a caller handles the signals itself. */
let interruption: AbortController | undefined;

/** The run was stopped by a signal. */
export class Interrupted extends Error {
  override readonly name = "Interrupted";
  readonly signal: StopSignal;

  constructor(signal: StopSignal) {
    super(`Stopped by ${signal}`);
    this.signal = signal;
  }
}

/**
 * Cleans up, and ends this process by `signal`. A shell stops its loop after Ctrl-C only if the
 * program died of the signal, and not if it exited with the status that stands for that.
 */
export function dieBy(signal: StopSignal): never {
  if (services) cleanUp();
  listeners.forEach((listener, name) => Deno.removeSignalListener(name, listener));
  if (!IS_WINDOWS) {
    Deno.kill(Deno.pid, signal);
    // Another thread handles the signal. If it is ignored, as under nohup, this wait ends.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
  }
  Deno.exit(128 + SIGNAL_NUMBERS[signal]);
}

/**
 * Until the result is disposed, the first SIGINT, SIGTERM or SIGHUP does not end this process. It
 * kills all targets and aborts `signal` with an `Interrupted`, which every unfinished or later
 * `Grader.judge` throws too. A second one ends this process at once.
 */
export function catchInterruption(): { signal: AbortSignal } & Disposable {
  services ??= start();
  const { signal } = interruption = new AbortController();
  return { signal, [Symbol.dispose]: () => void (interruption = undefined) };
}

export function throwIfInterrupted(): void {
  interruption?.signal.throwIfAborted();
}

/** Whether a process that has ended in this way may have got a signal that is meant for us too. */
export function mayShareSignal({ code }: Deno.CommandStatus): boolean {
  return interruption !== undefined &&
    Object.values(SIGNAL_NUMBERS).some((number) => code === 128 + number);
}

/** A folder that is removed when this process ends. */
export function scratchFolder(): string {
  return (services ??= start()).folder;
}

/** Takes charge of the process `pid`, which leads a session of its own. */
export function watch(pid: number, onMemory: (resident: number) => void): void {
  services ??= start();
  watched.set(pid, onMemory);
  tellReaper();
  if (interruption?.signal.aborted) killFamily(pid);
}

/** Kills what the process `pid` has left behind, now that it has ended. */
export function release(pid: number): void {
  if (!IS_WINDOWS) kill(-pid);
  watched.delete(pid);
  released.push(pid);
  tellReaper();
}

/** Kills the process `pid` and all that it started, unless it has ended. */
export function killFamily(pid: number): void {
  if (!watched.has(pid)) return;
  // The table is read first: once a parent is dead, nothing shows whose its children were.
  [...familyOf(pid, readProcessTable()), pid, ...(IS_WINDOWS ? [] : [-pid])].forEach(kill);
}

function start(): Services {
  const folder = Deno.makeTempDirSync({ prefix: "flatecheck-" });
  addEventListener("unload", cleanUp);
  for (
    const signal of IS_WINDOWS ? ["SIGINT"] as const : ["SIGHUP", "SIGINT", "SIGTERM"] as const
  ) {
    listeners.set(signal, () => interrupt(new Interrupted(signal)));
    Deno.addSignalListener(signal, listeners.get(signal)!);
  }
  Deno.unrefTimer(setInterval(patrol, PATROL_MILLISECONDS));
  return { folder, reaper: IS_WINDOWS ? undefined : startReaper(folder) };
}

function interrupt(reason: Interrupted): void {
  if (!interruption || interruption.signal.aborted) dieBy(reason.signal);
  interruption.abort(reason);
  [...watched.keys()].forEach(killFamily);
}

function startReaper(folder: string): Reaper {
  const process = new Deno.Command("/bin/sh", {
    args: ["-c", REAPER, folder],
    detached: true,
    stdin: "piped",
    stdout: "null",
    stderr: "null",
  }).spawn();
  process.unref();
  const writer = process.stdin.getWriter();
  const tell = (text: string) => void writer.write(new TextEncoder().encode(text)).catch(() => {});
  return { pid: process.pid, tell };
}

function tellReaper(): void {
  services?.reaper?.tell(`${[...watched.keys()].join(" ")}\n`);
}

function patrol(): void {
  if (watched.size === 0 && released.length === 0) return;
  const table = readProcessTable();
  released.flatMap((pid) => familyOf(pid, table)).forEach(kill);
  released = [];
  for (const [pid, onMemory] of watched) {
    onMemory(Math.max(0, ...familyOf(pid, table).map(residentBytes)));
  }
}

function cleanUp(): void {
  [...watched.keys()].forEach(killFamily);
  patrol();
  try {
    Deno.removeSync(services!.folder, { recursive: true });
    if (services!.reaper) kill(services!.reaper.pid);
  } catch {
    // A dying process still writes there. The reaper tries again.
  }
}

function kill(pid: number): void {
  try {
    Deno.kill(pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

interface ProcessEntry {
  pid: number;
  parent: number;
  session: number;
}

/** The processes of this machine. Only Linux lists them as files, so elsewhere there are none. */
export function readProcessTable(): ProcessEntry[] {
  if (Deno.build.os !== "linux") return [];
  const names = orNothing(() => [...Deno.readDirSync("/proc")].map(({ name }) => name)) ?? [];
  return names.filter((name) => /^\d+$/.test(name)).flatMap((pid) => {
    const stat = orNothing(() => Deno.readTextFileSync(`/proc/${pid}/stat`));
    if (!stat) return [];
    // The name of the program comes before these fields, in parentheses, and may hold anything.
    const [, parent, , session] = stat.slice(stat.lastIndexOf(")") + 2).split(" ", 4).map(Number);
    return { pid: Number(pid), parent, session };
  });
}

/** The ids of the processes in the session of `leader`, and of all that they have started. */
export function familyOf(leader: number, table: readonly ProcessEntry[]): number[] {
  const family = new Set(table.filter(({ session }) => session === leader).map(({ pid }) => pid));
  for (const member of family) {
    for (const { pid, parent } of table) if (parent === member) family.add(pid);
  }
  return [...family];
}

export function residentBytes(pid: number): number {
  const status = orNothing(() => Deno.readTextFileSync(`/proc/${pid}/status`)) ?? "";
  return 1024 * Number(/^VmRSS:\s*(\d+) kB/m.exec(status)?.[1] ?? 0);
}

/** A process can end at any moment, and a user may withhold the permission to read /proc. */
function orNothing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
