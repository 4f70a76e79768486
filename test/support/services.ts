import { type SpawnSyncOptions, spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { type AddressInfo, createServer, type Server } from "node:net";
import { join } from "node:path";
import { afterEach, expect } from "vitest";
import { hostBuild, hostEnvironment } from "./host.ts";
import { folderWith, generateIn, git, writeFiles } from "./project.ts";

export function listen(port = 0): Promise<Server> {
  const server = createServer((socket) => socket.destroy());
  return new Promise((resolve) => server.listen(port, "127.0.0.1", () => resolve(server)));
}

export async function freePorts(count: number): Promise<number[]> {
  const servers = await Promise.all(Array.from({ length: count }, () => listen()));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  return ports;
}

function openFiles(pid: string): string {
  const target = (descriptor: string) => {
    try {
      return readlinkSync(`/proc/${pid}/fd/${descriptor}`);
    } catch {
      return "";
    }
  };
  return readdirSync(`/proc/${pid}/fd`).map(target).join(" ");
}

function processTable(): { pid: number; command: string; environment: string }[] {
  return readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      try {
        const read = (file: string) => readFileSync(`/proc/${pid}/${file}`, "utf8").replaceAll("\0", " ");
        // PostgreSQL and Redis overwrite their environment, but keep files of the project open.
        const files = openFiles(pid);
        return [{ pid: Number(pid), command: read("cmdline"), environment: read("environ") + files }];
      } catch {
        return [];
      }
    });
}

const cleanUps: (() => void)[] = [];
afterEach(() => {
  for (const cleanUp of cleanUps.splice(0)) cleanUp();
});

/**
 * A generated flake with services, in a git repository whose path has awkward characters, is too long for a socket,
 * and lies in a folder that only its owner may enter. Whatever still runs after the test is stopped.
 */
export function servicesProject(files: Record<string, string>, name = 'my "project" 100%;') {
  const mark = randomUUID();
  const dir = join(folderWith(), name + mark, "deep".repeat(25));
  writeFiles(dir, files);
  git(dir, "init", "--quiet");
  git(dir, "add", "--all");
  generateIn(dir);
  const env = { ...process.env, ...hostEnvironment(), TEST_MARK: mark };
  const built = new Map<string, string>();
  const program = (name: string) => {
    if (!built.has(name)) built.set(name, join(hostBuild(dir, `.#${name}`), "bin", name));
    return built.get(name);
  };
  const start =
    (name: string) =>
    (args: string[], options: SpawnSyncOptions = {}) =>
      spawnSync(program(name), args, { cwd: dir, env, ...options, encoding: "utf8" });
  const services = start("services");
  /** Every process that these services started, however it is related to them now. */
  const processes = () => processTable().filter(({ environment }) => environment.includes(mark));
  cleanUps.push(() => {
    if (processes().length > 0) services(["down"]);
    for (const { pid } of processes()) process.kill(pid, "SIGKILL");
  });
  return {
    dir,
    env,
    program,
    services,
    withServices: start("with-services"),
    processes,
    running: () => processes().map(({ command }) => command),
    /** Changes the settings, as an editor would: nothing is generated again. */
    edit(settings: string) {
      writeFiles(dir, { "nix/services.nix": settings });
      built.clear();
    },
  };
}

/** The standard output of a run that had to succeed. */
export function succeeded({ status, stdout, stderr }: { status: number | null; stdout: string; stderr: string }) {
  expect(status, stderr).toBe(0);
  return stdout.trim();
}
