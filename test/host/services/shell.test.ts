import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hostEvaluate, hostNix, hostSystem, overrideArguments } from "../../support/host.ts";
import { findCommandFolder } from "../../support/nix.ts";
import { folderWith } from "../../support/project.ts";
import { freePorts, servicesProject, succeeded } from "../../support/services.ts";

const patience = { timeout: 60_000 };

async function shellProject(settings: string, shell = "{ }", name?: string) {
  const [pg, redis] = await freePorts(2);
  const project = servicesProject(
    {
      "nix/shell.nix": shell,
      "nix/services.nix": `{ postgres.port = ${pg}; redis.port = ${redis}; ${settings} }`,
    },
    name,
  );
  /** `nix develop`, reading commands from a pipe, for a user with this ~/.bashrc. */
  const enter = (bashrc = "") => {
    const env = { ...project.env, HOME: folderWith({ ".bashrc": bashrc }) };
    const rcfile = join(env.HOME, "rc");
    writeFileSync(rcfile, `${bashrc}\n${succeeded(hostNix(project.dir, ["print-dev-env"]))}`);
    const child = spawn("/bin/bash", ["--rcfile", rcfile, "-i"], { cwd: project.dir, env, detached: true });
    let output = "";
    child.stdout.on("data", (data) => {
      output += data;
    });
    child.stderr.resume();
    const ask = async (line: string, answer: string) => {
      child.stdin.write(`${line}\n`);
      await expect.poll(() => output, patience).toContain(answer);
    };
    const leave = async (line = "exit") => {
      child.stdin.write(`${line}\n`);
      const [status] = await once(child, "close");
      return { status, output };
    };
    return { child, ask, leave };
  };
  return { ...project, enter };
}

const query = 'echo "$(psql -Atc "select 6 * 7") $(redis-cli -u "$REDIS_URL" ping)"';

test("the shell has the commands, clients and variables, and starts nothing unasked", async () => {
  const project = await shellProject("");
  const code = `cd /; services status >/dev/null; echo $?; services up; ${query}; services down`;
  expect(succeeded(hostNix(project.dir, ["develop", "-c", "bash", "-c", code], project))).toBe("3\n42 PONG");
  expect(project.running()).toEqual([]);
});

test("with autoStart two shells share the services, the last stops them, and the user's trap runs", async () => {
  const project = await shellProject("autoStart = true;");
  const trap = `trap 'echo "my trap'\\''s status: $? $(redis-cli -u "$REDIS_URL" ping)"' EXIT`;
  const [first, second] = [project.enter(), project.enter(trap)];
  await Promise.all([first.ask(query, "42 PONG"), second.ask(query, "42 PONG")]);
  expect(project.running().filter((command) => command.includes("bin/supervisord"))).toHaveLength(1);
  await first.leave();
  await second.ask(`(exit); with-services true; services restart; echo again $(${query})`, "again 42 PONG");
  const { status, output } = await second.leave("exit 5");
  expect([status, output.match(/my trap.*/g)]).toEqual([5, ["my trap's status: 5 PONG"]]);
  expect(project.running()).toEqual([]);

  // What was started by hand outlives the shells.
  succeeded(project.services(["up"]));
  await project.enter().leave();
  succeeded(project.services(["status"]));

  const hook = hostEvaluate(project.dir, `.#devShells.${hostSystem}.default.shellHook`);
  succeeded(spawnSync("shellcheck", ["--shell=bash", "-"], { input: hook, encoding: "utf8" }));
});

test("they stop too when the shell runs no handler: nix develop -c, a later trap, or a kill", async () => {
  const project = await shellProject("autoStart = true;", `{ shellHook = "trap 'echo later trap' EXIT"; }`);
  const gone = () => expect.poll(project.running, patience).toEqual([]);
  expect(succeeded(hostNix(project.dir, ["develop", "-c", "bash", "-c", query], project))).toBe("42 PONG");
  await gone();

  const args = ["develop", ...overrideArguments(project.dir)];
  const options = { cwd: project.dir, env: project.env, encoding: "utf8" } as const;
  succeeded(spawnSync(join(findCommandFolder(), "nix"), args, { ...options, input: "exit\n" }));
  await gone();

  expect((await project.enter().leave(`${query}; exit`)).output).toBe("42 PONG\nlater trap\n");
  await gone();

  const killed = project.enter();
  await killed.ask(query, "42 PONG");
  killed.child.kill("SIGKILL");
  await gone();
});

test("under direnv the variables are set, and nothing is started or stopped", async () => {
  // direnv itself cannot load a folder with a quote in its name.
  const project = await shellProject("autoStart = true;", "{ }", "my project");
  const home = folderWith({ rc: succeeded(hostNix(project.dir, ["print-dev-env"])) });
  writeFileSync(join(project.dir, ".envrc"), 'source "$HOME/rc"\n');
  const env = { PATH: "/usr/bin:/bin", HOME: home, TEST_MARK: project.env.TEST_MARK };
  const direnv = (...args: string[]) => spawnSync("direnv", args, { cwd: project.dir, env, encoding: "utf8" });
  succeeded(direnv("allow"));
  const loaded = direnv("export", "json");
  expect(JSON.parse(loaded.stdout)).toMatchObject({ PGHOST: "127.0.0.1", SERVICES_ROOT: project.dir });
  expect(loaded.stderr).toContain("Run: services up");
  expect(project.running()).toEqual([]);

  succeeded(direnv("exec", ".", "services", "up"));
  expect(succeeded(direnv("exec", ".", "bash", "-c", query))).toBe("42 PONG");
  succeeded(project.services(["status"]));
});
