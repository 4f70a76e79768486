import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { freePorts, servicesProject, succeeded } from "../../support/services.ts";

const patience = { timeout: 60_000 };
const withProcesses = (processes: string) => `{ processes = { ${processes} }; }`;
const sleeper = 'worker = { packages = [ "coreutils" ]; command = "sleep 9001 & echo working; sleep 9002"; };';
const pidOf = (status: string) => Number(/pid (\d+)/.exec(status)[1]);

test("processes start in the order of their dependencies, each once it is ready, and stop in reverse", async () => {
  const [redis, web] = await freePorts(2);
  const project = servicesProject({
    "site/health": "fine",
    "nix/services.nix": `{
      redis.port = ${redis};
      processes.a-client = {
        dependsOn = [ "web" ];
        packages = [ "coreutils" ];
        env.TEXT = "$(date) \\"100%\\"";
        command = ''
          trap 'redis-cli -u "$REDIS_URL" get migrated >> said; exit' TERM
          sleep 0.3
          echo "$TEXT" > said
          sleep 9000 & wait
        '';
        ready.command = "test -s said";
      };
      processes.web = {
        dependsOn = [ "z-migrate" ];
        packages = [ "python3" ];
        directory = "site";
        command = ''python3 -m http.server --bind "$HOST" "$PORT"'';
        port = ${web};
        ready.http = "/health";
      };
      processes.z-migrate = { dependsOn = [ "redis" ]; oneShot = true; command = "redis-cli -p $REDIS_PORT set migrated yes"; };
      processes.off = { enable = false; command = "false"; };
    }`,
  });
  expect(project.services(["up", "web"]).stderr).toBe(
    `redis is ready on 127.0.0.1:${redis}\nz-migrate is done\nweb is ready on 127.0.0.1:${web}\n`,
  );
  expect(await (await fetch(`http://127.0.0.1:${web}/health`)).text()).toBe("fine");
  expect(project.services(["up"]).stderr).toBe("a-client is ready\n");
  expect(readFileSync(join(project.dir, "said"), "utf8")).toBe('$(date) "100%"\n');
  expect(succeeded(project.services(["status"]))).toMatch(/^z-migrate {2}done$/m);
  succeeded(project.services(["down"]));
  expect(readFileSync(join(project.dir, "said"), "utf8")).toMatch(/\nyes\n$/);
  expect(project.running()).toEqual([]);
});

test("a process that dies at the start, or is never ready, takes the others and its own children with it", () => {
  const broken = (options: string) =>
    withProcesses(`${sleeper} broken = { dependsOn = [ "worker" ]; packages = [ "coreutils" ]; ${options} };`);
  const project = servicesProject({ "nix/services.nix": broken('command = "sleep 9003 & echo oh no; exit 3";') });
  const died = project.withServices(["bash", "-c", "echo ran"]);
  expect(died).toMatchObject({ status: 1, stdout: "" });
  expect(died.stderr).toContain("error: broken died with status 3. Its log ends with:\n  | oh no\n");
  expect(project.running()).toEqual([]);

  project.edit(
    broken(`command = "trap '' TERM; sleep 9003"; ready.command = "sleep 9004"; timeout = 1; stopTimeout = 1;`),
  );
  expect(project.services(["up"]).stderr).toContain("broken was not ready after 1 s (`processes.broken.timeout`)");
  expect(project.running()).toEqual([]);
});

test("a service that dies later is reported, leaves no child, and comes back with up or by `restart`", async () => {
  const project = servicesProject({ "nix/services.nix": withProcesses(sleeper) });
  const { services } = project;
  succeeded(services(["up"]));
  process.kill(pidOf(services(["status"]).stdout), "SIGKILL");
  await expect.poll(() => services(["status"]).status, patience).toBe(1);
  expect(services(["status"]).stderr).toBe("error: worker died with status 137. Its log ends with:\n  | working\n");
  expect(project.running().filter((command) => command.includes("sleep 900"))).toEqual([]);
  expect(services(["up"]).stderr).toBe("worker is ready\n");

  const program = project.program("services");
  const kill = `kill -9 ${pidOf(services(["status"]).stdout)}; while ${program} status &>/dev/null; do :; done`;
  const during = project.withServices(["bash", "-c", kill]);
  expect([during.status, during.stderr]).toEqual([1, expect.stringContaining("worker died with status 137")]);

  project.edit(withProcesses(sleeper.replace("command", "restart = true; command")));
  succeeded(services(["up"]));
  const first = pidOf(services(["status"]).stdout);
  process.kill(first, "SIGKILL");
  await expect.poll(() => services(["status"]).stdout, patience).toMatch(new RegExp(`running {2}pid (?!${first}\\b)`));
});

test("children that have left the process group are stopped too", () => {
  const command = "setsid sleep 9007 & setsid bash -c 'trap : TERM; while :; do sleep 1; done' & wait";
  const project = servicesProject({
    "nix/services.nix": withProcesses(
      `parent = { packages = [ "coreutils" "util-linux" "bash" ]; command = "${command}"; stopTimeout = 1; };`,
    ),
  });
  succeeded(project.services(["up"]));
  expect(project.running()).toContain("sleep 9007 ");
  succeeded(project.services(["down"]));
  expect(project.running()).toEqual([]);
});

test("nothing is left when supervisord or with-services is killed, a start is interrupted, or the data is deleted", async () => {
  const project = servicesProject({ "nix/services.nix": withProcesses(sleeper) });
  const gone = () => expect.poll(project.running, patience).toEqual([]);
  const begin = (name: string, args: string[]) =>
    spawn(project.program(name), args, { cwd: project.dir, env: project.env });

  succeeded(project.services(["up"]));
  process.kill(project.processes().find(({ command }) => command.includes("bin/supervisord")).pid, "SIGKILL");
  await gone();

  const command = begin("with-services", ["bash", "-c", "echo started; read -r"]);
  await once(command.stdout, "data");
  command.kill("SIGKILL");
  command.stdin.end();
  await gone();

  project.edit(withProcesses(`deaf = { command = "trap '' TERM; /bin/sleep 9006"; stopTimeout = 9000; };`));
  succeeded(project.services(["up"]));
  rmSync(join(project.dir, ".services"), { recursive: true });
  await gone();

  project.edit(withProcesses(`${sleeper} slow = { command = "/bin/sleep 9005"; ready.command = "false"; };`));
  const starting = begin("services", ["up"]);
  await expect.poll(() => project.running().join(), patience).toContain("sleep 9005");
  starting.kill("SIGINT");
  expect(await once(starting, "exit")).toEqual([130, null]);
  expect(project.running()).toEqual([]);
});
