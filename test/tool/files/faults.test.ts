import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { applyPlan } from "../../../src/files/apply.ts";
import { recoverInterrupted } from "../../../src/files/recover.ts";
import { makeTree, readTree, writeTree } from "../../support/tree.ts";

const BEFORE = { "flake.nix": "old flake", "old/deep/a.nix": "old a", untouched: "mine" };
const AFTER = { "flake.nix": "new flake", "nix/deep/a.nix": "new a", untouched: "mine" };
const PLAN = [
  { kind: "remove", path: "old/deep/a.nix" },
  { kind: "write", path: "flake.nix", text: "new flake" },
  { kind: "write", path: "nix/deep/a.nix", text: "new a" },
];

const PRELOAD = join(import.meta.dirname, "../../support/faults.cjs");
let built: string;

beforeAll(() => {
  built = mkdtempSync(join(tmpdir(), "iog-flake-program-"));
  chmodSync(built, 0o755);
  const entryPoints = [join(import.meta.dirname, "apply-program.ts")];
  buildSync({ entryPoints, outfile: join(built, "apply.cjs"), bundle: true, platform: "node" });
});
afterAll(() => rmSync(built, { recursive: true }));

const program = (root, plan) => [join(built, "apply.cjs"), root, JSON.stringify(plan)];
const run = (root, env, plan = PLAN) =>
  spawnSync(process.execPath, ["--require", PRELOAD, ...program(root, plan)], { env, encoding: "utf8" });

function start(root, plan, env = {}) {
  const child = spawn(process.execPath, ["--require", PRELOAD, ...program(root, plan)], { env });
  onTestFinished(() => child.kill("SIGKILL"));
  return Object.assign(child, { status: once(child, "close").then(([status]) => status) });
}

/** The steps of an undisturbed run. */
function stepsOf(root = makeTree(BEFORE), plan = PLAN) {
  const log = join(makeTree(), "log");
  expect(run(root, { FAULT_LOG: log }, plan).status).toBe(0);
  return readFileSync(log, "utf8").trimEnd().split("\n");
}
const everyStep = (steps = stepsOf()) => steps.map((_, index) => index + 1);
const commitStep = () => stepsOf().findIndex((step) => /^renameSync .*pending$/.test(step)) + 1;

function killedAt(step) {
  const root = makeTree(BEFORE);
  expect(run(root, { FAULT: `kill:${step}` }).signal).toBe("SIGKILL");
  return root;
}

test("after a kill at any step no file is half written, and recovery gives all or nothing", () => {
  const commit = commitStep();
  expect(commit).toBeGreaterThan(10);
  for (const step of everyStep()) {
    const root = killedAt(step);
    const left = readTree(root);
    expect(left["flake.nix"]).toBeOneOf(["old flake", "new flake"]);
    expect(left["nix/deep/a.nix"] ?? left["old/deep/a.nix"]).toBeOneOf(["old a", "new a"]);
    recoverInterrupted(root);
    expect(readTree(root), `step ${step}`).toEqual(step <= commit ? BEFORE : AFTER);
  }
});

test("recovery can itself be killed at any step, and the next run still finishes", () => {
  const commit = commitStep();
  for (const step of everyStep(stepsOf(killedAt(commit), []))) {
    const root = killedAt(commit);
    expect(run(root, { FAULT: `kill:${step}` }, []).signal).toBe("SIGKILL");
    recoverInterrupted(root);
    expect(readTree(root), `step ${step}`).toEqual(BEFORE);
  }
  const root = killedAt(commit);
  applyPlan(root, PLAN);
  expect(readTree(root)).toEqual(AFTER);
});

test("recovery keeps what the user has written since, and what was there before", () => {
  const root = killedAt(commitStep());
  const edits = { "flake.nix": "edited", "nix/deep/a.nix": "edited too", "old/deep/a.nix": "made again" };
  writeTree(root, edits);
  const codes = recoverInterrupted(root).map(({ code }) => code);
  expect(codes).toEqual(["files/interrupted", "files/edited-since", "files/edited-since"]);
  expect(readTree(root)).toEqual({
    ...edits,
    "flake.nix.before-iog-flake": "old flake",
    "old/deep/a.nix.before-iog-flake": "old a",
    untouched: "mine",
  });
});

test.each([
  ["full", "files/disk-full"],
  ["fail", "files/write-failed"],
  ["broken", "files/write-failed"],
])("a disk that is `%s` at any step gives all or nothing", (fault, code) => {
  let refusals = 0;
  for (const step of everyStep()) {
    const root = makeTree(BEFORE);
    const { status, stdout, stderr } = run(root, { FAULT: `${fault}:${step}` });
    expect([stdout.split(" ")[0], stderr]).toEqual([status === 0 ? "" : code, ""]);
    // A refusal clears up after itself, unless the disk fails at that too.
    if (status === 0 || fault === "broken") recoverInterrupted(root);
    expect(readTree(root), `step ${step}`).toEqual(status === 0 ? AFTER : BEFORE);
    refusals += status;
  }
  expect(refusals).toBeGreaterThan(5);
});

test.each([".", "old/deep"])("a read-only folder (%s) is refused, and all is put back", (readOnly) => {
  const root = makeTree(BEFORE);
  for (const folder of [".", "old", "old/deep"]) chmodSync(join(root, folder), folder === readOnly ? 0o555 : 0o777);
  // Permissions do not hold for root, so root runs this as `nobody`.
  const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  const { stdout } = spawnSync(process.execPath, program(root, PLAN), { ...user, env: {}, encoding: "utf8" });
  chmodSync(join(root, readOnly), 0o755);
  expect([stdout, readTree(root)]).toEqual(["files/read-only", BEFORE]);
});

test("a live run's lock is respected", async () => {
  const root = makeTree(BEFORE);
  const first = start(root, PLAN, { FAULT: `stop:${commitStep() - 1}` });
  await once(first.stderr, "data");
  expect(run(root, {}, [{ kind: "write", path: "flake.nix", text: "rival" }]).stdout).toBe("files/busy");
  first.stdin.end();
  expect([await first.status, readTree(root)]).toEqual([0, AFTER]);
});

test("runs at once never interleave", async () => {
  const root = makeTree();
  const names = Array.from({ length: 40 }, (_, index) => `nix/${index}`);
  const planOf = (text) => names.map((path) => ({ kind: "write", path, text }));
  const writers = ["a", "b", "c", "d"];
  // Each is held at its first step, so that all of them go for the lock together.
  const runs = writers.map((text) => start(root, planOf(text), { FAULT: "stop:1" }));
  await Promise.all(runs.map(({ stderr }) => once(stderr, "data")));
  for (const { stdin } of runs) stdin.end();
  const statuses = await Promise.all(runs.map(({ status }) => status));
  expect(statuses.toSorted()).toEqual([0, 1, 1, 1]);
  expect(readTree(root)).toEqual(Object.fromEntries(names.map((name) => [name, writers[statuses.indexOf(0)]])));
});
