import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, cpSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { installedPath } from "../../../src/installation.ts";
import { fuzzScale } from "../../support/fuzz.ts";
import { folderWith, report } from "../../support/project.ts";
import { makeTree, readTree } from "../../support/tree.ts";
import { writingCommands } from "../../support/writing-commands.ts";

const preload = ["--require", installedPath("test", "support", "faults.cjs")];
const program = installedPath("bin", "iog-flake.js");

/** A copy of the product where any user can read it. */
let shared: string;
beforeAll(() => {
  shared = folderWith();
  chmodSync(shared, 0o755);
  for (const part of ["bin", "dist", "data", "skeletons", "docs/diagnostics", "package.json"]) {
    cpSync(installedPath(part), join(shared, part), { recursive: true });
  }
});

describe.each(Object.entries(writingCommands))("%s", (name, command) => {
  const args = name === "init" ? [...command.args, "--no-git"] : command.args;
  const run = (cwd, env = {}) =>
    spawnSync(process.execPath, [...preload, program, ...args], { cwd, env, encoding: "utf8" });
  let before: Record<string, string>;
  let after: Record<string, string>;
  let calls: string[];

  beforeAll(() => {
    before = command.files();
    const [root, log] = [folderWith(before), join(folderWith(), "log")];
    const result = run(root, { FAULT_LOG: log });
    expect(result.status, result.stdout + result.stderr).toBe(0);
    after = readTree(root);
    expect(after).not.toEqual(before);
    calls = readFileSync(log, "utf8").trimEnd().split("\n");
  });

  const commit = () => calls.findIndex((call) => /^renameSync .*pending$/.test(call)) + 1;
  /** The start, the staging, the first and last renames and the clearing up. A longer hunt takes every step. */
  function steps(): number[] {
    if (fuzzScale > 1) return calls.map((_, index) => index + 1);
    const journal = calls.findIndex((call) => /^renameSync .*draft$/.test(call)) + 1;
    return [...new Set([3, Math.ceil((journal + commit()) / 2) + 1, commit(), commit() + 1])];
  }

  test("killed, it leaves each file whole, and the next run finishes", () => {
    for (const step of steps()) {
      const root = makeTree(before);
      expect(run(root, { FAULT: `kill:${step}` }).signal).toBe("SIGKILL");
      const left = readTree(root);
      for (const path of Object.keys({ ...before, ...after })) {
        expect(left[path], `${path} at step ${step}`).toBeOneOf([before[path], after[path]]);
      }
      if (step === commit()) expect(report(root).diagnostics.map(({ code }) => code)).toContain("files/interrupted");
      const { status, stderr } = run(root);
      // Killed while clearing up, `init` has done its work and says so.
      if (name === "init" && step > commit()) expect(stderr).toContain("wizard/already-set-up");
      else expect(status, stderr).toBe(0);
      expect(readTree(root), `step ${step}`).toEqual(after);
    }
  });

  test("on a full disk it changes all or nothing", () => {
    const statuses = (fuzzScale > 1 ? steps() : [3]).map((step) => {
      const root = makeTree(before);
      const { status, stderr } = run(root, { FAULT: `full:${step}` });
      if (status !== 0) expect(stderr).toContain("error[files/disk-full]");
      expect(readTree(root), `step ${step}`).toEqual(status === 0 ? after : before);
      return status;
    });
    expect(statuses).toContain(1);
  });

  test("a read-only folder is refused, and all is put back", () => {
    const root = makeTree(before);
    // Permissions do not hold for root, so root runs this as `nobody`.
    const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
    const readOnly = join(root, name === "generate" ? "." : name === "add" ? "nix/iog-flake" : "nix");
    spawnSync("chmod", ["-R", "a+rwX", root]);
    chmodSync(readOnly, 0o555);
    const options = { ...user, cwd: root, env: {}, encoding: "utf8" } as const;
    const { status, stderr } = spawnSync(process.execPath, [join(shared, "bin/iog-flake.js"), ...args], options);
    chmodSync(readOnly, 0o755);
    expect([status, stderr]).toEqual([1, expect.stringContaining("error[files/read-only]")]);
    expect(readTree(root)).toEqual(before);
  });

  test("two at once give the result of one", async () => {
    const root = makeTree(before);
    // Both have made their plans when they are let go.
    const options = { cwd: root, env: { FAULT: "stop:1" }, stdio: ["pipe", "ignore", "pipe"] };
    const runs = [0, 1].map(() => spawn(process.execPath, [...preload, program, ...args], options));
    const isStopped = ({ stderr }) =>
      new Promise<void>((resolve) => stderr.on("data", (data) => String(data).includes("stopped\n") && resolve()));
    await Promise.all(runs.map(isStopped));
    const ends = runs.map((child) => once(child, "close"));
    for (const { stdin } of runs) stdin.end();
    expect((await Promise.all(ends)).map(([status]) => status)).toContain(0);
    expect(readTree(root)).toEqual(after);
  });

  test("it does not write through a symlink that leaves the project", () => {
    const [root, outside] = [makeTree(before), makeTree()];
    const linked = name === "generate" ? "flake.nix" : "nix";
    renameSync(join(root, linked), join(outside, linked));
    symlinkSync(join(outside, linked), join(root, linked));
    const trees = [readTree(root), readTree(outside)];
    const { status, stderr } = run(root);
    expect([status, stderr]).toEqual([1, expect.stringContaining("error[files/outside-project]")]);
    expect([readTree(root), readTree(outside)]).toEqual(trees);
  });
});

test.each([
  [["init", "--yes", "--folder", "../out"], {}],
  [["init", "--yes", "--src", "../out"], {}],
  [["init", "--yes", "--with", "read-the-docs", "--site-dir", "../out"], {}],
  [["init", "--yes", "--with", "beam-project", "--beam-src", "a/../../out"], {}],
  [["generate"], { "in/.iog-flakerc.json": '{ "folder": "../out" }', "out/shell.nix": "{ }" }],
  [["add", "shell"], { "in/.iog-flakerc.json": '{ "files": { "shell": "../a.nix" } }', "in/nix/config.nix": "{ }" }],
  [["check", "--fix"], { "in/nix/shell.nix": "{ scripts.a.exec = ../../a.sh; }", "a.sh": "echo\r\n" }],
])("%j writes nothing through `..`", (args, files) => {
  const top = makeTree({ "in/keep": "", ...files });
  const before = readTree(top);
  const { status } = spawnSync(process.execPath, [program, ...args], { cwd: join(top, "in"), env: {} });
  expect(status).toBeOneOf([1, 2]);
  expect(readTree(top)).toEqual(before);
});
