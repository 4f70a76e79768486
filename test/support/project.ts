import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { afterAll } from "vitest";
import { checkWorkspace } from "../../src/check/check.ts";
import { renderJson } from "../../src/diagnostics/render/json.ts";
import { prepareGeneration } from "../../src/generate/generate.ts";
import { writeProject } from "../../src/generate/write.ts";
import { installedPath } from "../../src/installation.ts";
import { listOutputs } from "../../src/outputs/listing.ts";
import { openDisk } from "../../src/project/open-disk.ts";
import { openWorkspace } from "../../src/workspace/open.ts";

const made = [];
afterAll(() => {
  for (const dir of made.splice(0)) rmSync(dir, { recursive: true, force: true });
});

/** Writes `{ "nix/shell.nix": text or bytes }` into a folder. */
export function writeFiles(dir, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), content);
  }
}

export function git(dir, ...args) {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
  return execFileSync("git", [...identity, ...args], { cwd: dir, encoding: "utf8", stdio: "pipe" });
}

/** A folder with these files, removed after the test file. With `git`, a repository that tracks them all. */
export function folderWith(files = {}, options = {}) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "iog-flake-test-")));
  made.push(dir);
  writeFiles(dir, files);
  if (options.git) {
    git(dir, "init", "--quiet");
    git(dir, "add", "--all");
  }
  return dir;
}

/** Every file's text by path, git's own left out. */
export function contentsOf(dir) {
  const paths = readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(dir, join(entry.parentPath, entry.name)))
    .filter((path) => !path.startsWith(".git/"));
  return Object.fromEntries(paths.sort().map((path) => [path, readFileSync(join(dir, path), "utf8")]));
}

export const workspaceOf = (dir) => openWorkspace(openDisk(dir));

/** What `check --format json` gives for a folder, computed in this process. */
export function report(dir, options = {}) {
  const { diagnostics, summary } = checkWorkspace(workspaceOf(dir), options);
  return JSON.parse(renderJson(diagnostics, summary));
}

/** The diagnostics of a project with these files, as in the JSON format. The generated files are not looked at. */
export function diagnose(files, options = {}) {
  return report(folderWith(files, options), { generated: false }).diagnostics;
}

/** Does what `iog-flake generate` does, in this process. It throws when the project has an error. */
export function generateIn(dir) {
  const workspace = workspaceOf(dir);
  const { plan, untracked } = prepareGeneration(workspace);
  writeProject(workspace.disk, plan, untracked);
  return dir;
}

/** A folder with these files and its flake. */
export function generated(files, options = {}) {
  return generateIn(folderWith(files, options));
}

/** The names that `outputs` predicts for a system, sorted, each as `group.name`. */
export function predictedNames(dir, system = "x86_64-linux") {
  const { outputs } = listOutputs(workspaceOf(dir), [system]);
  return outputs.map(({ group, name }) => (name ? `${group}.${name}` : group)).sort();
}

/** Starts the built `iog-flake`, or with `program` the other command. */
export function run(args, { program = "iog-flake", env = {}, ...options } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [installedPath("bin", `${program}.js`), ...args], {
    encoding: "utf8",
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, FORCE_COLOR: undefined, ...env },
    maxBuffer: 1 << 28,
    ...options,
  });
  return { status, stdout, stderr };
}
