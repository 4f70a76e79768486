import { lstatSync, mkdirSync, readdirSync, readFileSync, rmdirSync } from "node:fs";
import { hostname } from "node:os";
import { basename, join } from "node:path";
import { errorCode } from "../project/open-disk.ts";
import { changing, refusal } from "./refusals.ts";

// A run that writes keeps its journal in a folder at the top of the project, and that folder is also its lock. The
// name says who owns it, so a lock never exists without its owner, and none has to be broken to be taken over.
const RUN_FOLDER = /^\.iog-flake-run-(\w*)-(\d+)-(\d*)-\w+$/;

const WAIT_MILLISECONDS = 5000;

/** How long to trust an owner of whom nothing can be learnt. A run takes well under a second. */
const TRUST_MILLISECONDS = 60_000;

/** The run folders in a project, whether their owners are alive or not. */
export function runFolders(top: string): string[] {
  try {
    return readdirSync(top, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && RUN_FOLDER.test(entry.name))
      .map((entry) => join(top, entry.name));
  } catch {
    return [];
  }
}

/**
 * Takes the project's lock: makes our folder first and looks for others after, so that of two runs at least one sees
 * the other and steps back. `abandoned` holds the folders of runs that died. Remove `own` to let go.
 */
export function lockProject(top: string): { own: string; abandoned: string[] } {
  const owner = [machine(), process.pid, processStatus(process.pid)?.started ?? ""].join("-");
  const own = join(top, `.iog-flake-run-${owner}-${Math.floor(Math.random() * 2 ** 32).toString(36)}`);
  const deadline = process.uptime() * 1000 + WAIT_MILLISECONDS;
  for (;;) {
    changing(".", () => mkdirSync(own));
    const others = runFolders(top).filter((folder) => folder !== own);
    const rival = others.filter(isInUse).map((folder) => basename(folder))[0];
    if (rival === undefined) return { own, abandoned: others };
    changing(".", () => rmdirSync(own));
    if (process.uptime() * 1000 > deadline) {
      const message = `another iog-flake (process ${RUN_FOLDER.exec(rival)?.[2]}) is writing to this project`;
      throw refusal("files/busy", rival, message, "let it finish or stop it, then run the command again");
    }
    // A random pause, so that two runs do not step back in time with each other for ever.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5 + Math.random() * 45);
  }
}

function isInUse(folder: string): boolean {
  const [, host, id, started] = RUN_FOLDER.exec(basename(folder)) ?? [];
  if (host === machine()) {
    const pid = Number(id);
    // All writing is synchronous, so another folder of this process is from a run that has ended.
    if (pid === process.pid || !processExists(pid)) return false;
    const status = processStatus(pid);
    if (status && started) return status.started === started && !status.isZombie;
  }
  const changed = lstatSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Math.abs(Date.now() - changed) < TRUST_MILLISECONDS;
}

function machine(): string {
  return hostname().replace(/\W/g, "").slice(0, 40);
}

function processExists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (cause) {
    return errorCode(cause) === "EPERM";
  }
}

/** On Linux, when a process started, which tells it from a later one with the same number. See proc(5). */
function processStatus(pid: number): { started: string; isZombie: boolean } | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return { started: fields[19] ?? "", isZombie: fields[0] === "Z" };
  } catch {
    return undefined;
  }
}
