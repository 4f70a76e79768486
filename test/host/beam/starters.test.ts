import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withBeam } from "../../support/beam.ts";
import { hostBuild, hostEnvironment, hostEvaluate, hostNix, hostSystem } from "../../support/host.ts";
import { folderWith, generated, git, predictedNames, report, writeFiles } from "../../support/project.ts";
import { freePorts, succeeded } from "../../support/services.ts";

const starter = async (tool: string, kind: string) =>
  generated(await withBeam({ "build-tool": tool, "beam-kind": kind, "nixos-module": kind === "release" }), {
    git: true,
  });

const bash = (code: string, env = {}) =>
  spawnSync("bash", ["-ec", code], { encoding: "utf8", env: { ...process.env, ...env } });

function expectPredicted(dir: string) {
  const names = (group: string, path = `${group}.${hostSystem}`) =>
    hostEvaluate(dir, `.#.${path}`, "builtins.attrNames").map((name) => `${group}.${name}`);
  const found = ["apps", "checks", "devShells", "packages"].flatMap((group) => names(group));
  expect(predictedNames(dir, hostSystem)).toEqual([...found, ...names("nixosModules", "nixosModules")].sort());
}

test.each([
  ["mix", "start"],
  ["rebar3", "foreground"],
])("the %s release starts from the store with no PATH, and its cookie is not in the store", async (tool, command) => {
  const dir = await starter(tool, "release");
  expect(report(dir).diagnostics).toEqual([]);
  expectPredicted(dir);
  const built = hostBuild(dir, ".#demo");
  expect(readdirSync(join(built, "bin"))).toEqual(["demo"]);
  expect(existsSync(join(built, "libexec/demo/releases/COOKIE"))).toBe(false);

  // These two settings keep either kind of release from starting epmd, which would outlive the test.
  const [port] = await freePorts(1);
  const env = { HOME: folderWith(), PATH: "/none", RELEASE_DISTRIBUTION: "none", ERL_DIST_PORT: `${port}` };
  const release = spawn(join(built, "bin/demo"), [command], { env, cwd: env.HOME });
  const closed = once(release, "close");
  let output = "";
  for (const stream of [release.stdout, release.stderr]) {
    stream.on("data", (data) => {
      output += data;
    });
  }
  try {
    await expect.poll(() => output, { timeout: 60_000 }).toContain("Hello, world!");
  } finally {
    release.kill();
    await closed;
  }
  expect(statSync(join(env.HOME, ".local/state/demo/cookie")).mode & 0o777).toBe(0o600);
  const launcher = /exec (\S+)/.exec(readFileSync(join(built, "bin/demo"), "utf8"))[1];
  succeeded(bash(`shellcheck ${launcher} ${built}/bin/demo`));
});

test("a release with no vm.args does not get its own name for a cookie", async () => {
  const files = await withBeam({ "build-tool": "rebar3" });
  const { "config/vm.args": _, ...rest } = files;
  const dir = generated({ ...rest, "rebar.config": files["rebar.config"].replace(/.*vm_args.*\n/, "") });
  const settings = readFileSync(join(hostBuild(dir, ".#demo"), "libexec/demo/releases/0.1.0/vm.args"), "utf8");
  expect(settings).toMatch(/^-sname/m);
  expect(settings).not.toMatch(/^-setcookie/m);
});

test.each([
  ["mix", "lib/demo.ex"],
  ["rebar3", "src/demo.erl"],
])("the %s escript runs, and its check passes and can fail", async (tool, source) => {
  const dir = await starter(tool, "escript");
  expect(succeeded(hostNix(dir, ["run", ".", "--", "Ada"]))).toBe("Hello, Ada!");
  hostBuild(dir, `.#checks.${hostSystem}.demo-test`);
  writeFiles(dir, { [source]: readFileSync(join(dir, source), "utf8").replace("Hello", "Bye") });
  expect(() => hostBuild(dir, `.#checks.${hostSystem}.demo-test`)).toThrow(/Bye, Ada/);
});

test("a library can be loaded, and the shell keeps Mix's and Hex's folders in the project", async () => {
  const dir = await starter("mix", "library");
  expectPredicted(dir);
  const ERL_LIBS = join(hostBuild(dir, ".#default"), "lib/erlang/lib");
  expect(succeeded(bash(`elixir -e 'IO.puts Demo.greeting("Ada")'`, { ERL_LIBS }))).toBe("Hello, Ada!");

  const code =
    'mix format --check-formatted; mkdir -p "$MIX_HOME" && : >"$MIX_HOME/file"; echo "$MIX_HOME $HEX_HOME"; type -P mix erl rebar3 git';
  const lines = succeeded(hostNix(dir, ["develop", "-c", "bash", "-ec", code])).split("\n");
  expect([lines[0], lines.length]).toEqual([`${dir}/.beam/mix ${dir}/.beam/hex`, 5]);
  const env = { PATH: `${hostEnvironment().PATH}:/usr/bin` };
  expect(succeeded(hostNix(dir, ["develop", "-c", "bash", "-c", "type -P git"], { env }))).toBe("/usr/bin/git");
  expect(git(dir, "status", "--porcelain")).not.toContain(".beam");
  const input = hostEvaluate(dir, `.#devShells.${hostSystem}.default.shellHook`);
  succeeded(spawnSync("shellcheck", ["--shell=bash", "-"], { input, encoding: "utf8" }));
});

test("the tests can run with the services up", async () => {
  const [port] = await freePorts(1);
  const dir = generated({
    ...(await withBeam({ "beam-kind": "library" })),
    "nix/services.nix": `{ postgres.port = ${port}; }`,
    "nix/beam-project.nix": `{ tests = { withServices = true; command = "test $(psql -Atc 'select 6 * 7') = 42"; }; }`,
  });
  expect(existsSync(hostBuild(dir, `.#checks.${hostSystem}.demo-test`))).toBe(true);
});

test("an escript is found whatever its modification time, and a missing one is named", async () => {
  const files = await withBeam({ "build-tool": "rebar3", "beam-kind": "escript" });
  const afterwards = (command: string) =>
    generated({ ...files, "rebar.config": `${files["rebar.config"]}{post_hooks, [{escriptize, "${command}"}]}.\n` });
  const backdated = afterwards("touch -d @2 _build/prod/bin/demo");
  expect(succeeded(hostNix(backdated, ["run"]))).toBe("Hello, world!");
  const { stderr } = hostNix(afterwards("rm _build/prod/bin/demo"), ["build", "--no-link", "--print-build-logs"]);
  expect(stderr).toContain("The build wrote no escript");
});
