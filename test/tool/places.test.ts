import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { contentsOf, folderWith, git, report, run, writeFiles } from "../support/project.ts";
import { commitAll, plainGit, trackedIn } from "../support/wizard.ts";
import { writingCommands } from "../support/writing-commands.ts";

const NAME = "my café";

function beside(files, add: (origin: string, top: string) => void): string {
  const top = folderWith({}, { git: true });
  add(commitAll(folderWith(files, { git: true })), top);
  return join(top, NAME);
}

/** Each makes a project with these files, all committed where there is git. */
const places = {
  "without git": (files) => folderWith(files),
  "in a worktree": (files) =>
    beside(files, (origin, top) => git(origin, "worktree", "add", "-b", "b", join(top, NAME))),
  "in a submodule": (files) =>
    beside(files, (origin, top) => git(top, "-c", "protocol.file.allow=always", "submodule", "add", origin, NAME)),
  "in a folder of a repository": (files) => {
    const top = folderWith({}, { git: true });
    writeFiles(join(top, NAME), files);
    return join(commitAll(top), NAME);
  },
};

describe.each(Object.entries(places))("%s", (place, make) => {
  const hasGit = place !== "without git";
  const env = hasGit ? plainGit : { PATH: "" };

  /** Runs a command that must work, and leave a project that is clean and wholly visible to Nix. */
  function succeeds(root: string, from: string, ...args: string[]): string {
    mkdirSync(join(root, from), { recursive: true });
    const { status, stdout, stderr } = run(args, { cwd: join(root, from), env });
    expect(status, `${args}: ${stdout}${stderr}`).toBe(0);
    expect(report(root).diagnostics).toEqual([]);
    const files = Object.keys(contentsOf(root)).filter((path) => path !== ".git" && !path.endsWith(".bak"));
    if (hasGit) expect(trackedIn(root)).toEqual(expect.arrayContaining(files));
    return stdout;
  }

  test("init works, and then each command from a subfolder", () => {
    const root = make({ "README.md": "Mine\n" });
    succeeds(root, ".", "init", "--yes", "--with", "shell");
    succeeds(root, "nix/iog-flake", "add", "services", "--yes");
    expect(succeeds(root, "nix", "outputs")).toContain("services");
    succeeds(root, "a/b", "remove", "services", "--yes");
    writeFiles(root, { "nix/per-system-outputs.nix": "{ }\n" });
    succeeds(root, "a/b", "generate");
    writeFiles(root, { "nix/system-independent-outputs.nix": "{ }\n" });
    succeeds(root, "a/b", "check", "--fix");
    expect(contentsOf(join(root, "a"))).toEqual({});
  });

  test("upgrade works from a subfolder", () => {
    const root = make(writingCommands.upgrade.files());
    succeeds(root, "src", "upgrade", "--yes", ...(hasGit ? [] : ["--force"]));
    expect(contentsOf(root)["nix/shell.nix"]).toContain("pkgs.jq");
  });
});
