import { renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { registry } from "../../../src/components/registry.ts";
import { contentsOf, folderWith, generateIn, git, report, workspaceOf, writeFiles } from "../../support/project.ts";
import { commitAll, scaffolded, tool, trackedIn } from "../../support/wizard.ts";

function withFiles(files) {
  const dir = scaffolded();
  writeFiles(dir, files);
  return generateIn(dir);
}

function expectRefusal(dir, args, status, message) {
  const before = contentsOf(dir);
  const result = tool(dir, ...args);
  expect(result.stderr).toContain(message);
  expect(result.status).toBe(status);
  expect(contentsOf(dir)).toEqual(before);
}

const usual = ["config", "haskell-project", "shell", "hydra-jobs"];

test.each(registry.map(({ name }) => name).filter((name) => !usual.includes(name)))(
  "%s can be added and removed again",
  (name) => {
    const dir = scaffolded();
    const before = contentsOf(dir);
    expect(tool(dir, "add", name, "--yes")).toMatchObject({ status: 0, stderr: "" });
    expect(workspaceOf(dir).uses(name)).toBe(true);
    expect(report(dir).diagnostics).toEqual([]);

    expect(tool(dir, "remove", name)).toMatchObject({ status: 0, stderr: "" });
    const ofFlake = (files) => Object.entries(files).filter(([path]) => /^(flake\.nix|nix\/|\.github\/)/.test(path));
    expect(ofFlake(contentsOf(dir))).toEqual(ofFlake(before));
    expect(trackedIn(dir).sort()).toEqual(Object.keys(contentsOf(dir)));
    expect(report(dir).diagnostics).toEqual([]);
  },
);

describe("add", () => {
  test("takes several components and their flags, from a subfolder", () => {
    const dir = scaffolded("--with", "haskell-project");
    expect(tool(join(dir, "src"), "add", "shell,hydra-jobs", "--packages", "jq").status).toBe(0);
    expect(contentsOf(dir)).toMatchObject({
      "nix/shell.nix": expect.stringContaining('"jq"'),
      ".envrc": expect.stringContaining("use flake"),
    });
    expect(report(dir).diagnostics).toEqual([]);
  });

  test("says so when the component is there, and changes nothing", () => {
    const dir = scaffolded();
    expect(tool(dir, "add", "shell").stdout).toBe("shell is there already, in nix/shell.nix.\n");
    expectRefusal(dir, ["add", "shell", "--packages", "jq"], 1, "`--packages` does not change");
  });

  test("turns on a component that was off, keeping the rest of its file", () => {
    const dir = withFiles({ "nix/shell.nix": '{\n  enable = false;\n  # For the logs.\n  packages = [ "jq" ];\n}\n' });
    expect(tool(dir, "add", "shell").stdout).toContain("turned on again");
    expect(contentsOf(dir)["nix/shell.nix"]).toBe('{\n  # For the logs.\n  packages = [ "jq" ];\n}\n');
    expect(report(dir).diagnostics).toEqual([]);
  });

  test("points at an `enable` that it cannot edit", () => {
    const dir = withFiles({ "nix/shell.nix": "import ./off.nix\n", "nix/off.nix": "{ enable = false; }\n" });
    expectRefusal(dir, ["add", "shell"], 1, "--> nix/off.nix:1:12");
  });

  test("refuses wrong usage, a project with an error, and a folder with no flake of ours", () => {
    const dir = scaffolded("--with", "shell");
    expectRefusal(dir, ["add", "hydra-job"], 2, "the closest component is `hydra-jobs`");
    expectRefusal(dir, ["add", "hydra-jobs", "shell"], 2, "`hydra-jobs,shell`");
    expectRefusal(dir, ["add", "hydra-jobs", "--profiling"], 2, "a flag of haskell-project");
    expectRefusal(dir, ["add", "hydra-jobs", "--timeout", "1"], 2, "not a flag of `add hydra-jobs`");
    expectRefusal(dir, ["add", "pypi"], 2, "`add pypi` needs a name");
    expectRefusal(dir, ["add", "hydra-jobs", "--dry-run"], 0, "");
    writeFiles(dir, { "nix/shell.nix": "{ packges = [ ]; }" });
    expectRefusal(dir, ["add", "hydra-jobs"], 1, "error[shell/unknown-option]");
    expectRefusal(folderWith(), ["add", "shell"], 1, "iog-flake init");
    expectRefusal(folderWith({ "flake.nix": "{ outputs = _: { }; }" }), ["add", "shell"], 1, "generated/not-ours");
  });
});

describe("remove", () => {
  const edited = '# Mine.\n{ packages = [ "jq" ]; }\n';
  const copiesIn = (dir) => Object.entries(contentsOf(dir)).filter(([path]) => path.startsWith("nix/shell.nix"));

  test("deletes a committed file, and says how to get it back", () => {
    const dir = commitAll(withFiles({ "nix/shell.nix": edited }));
    expect(tool(dir, "remove", "shell").stdout).toContain("git restore --source=HEAD nix/shell.nix");
    expect(copiesIn(dir)).toEqual([]);
    expect(report(dir).diagnostics).toEqual([]);
    git(dir, "restore", "--source=HEAD", "nix/shell.nix");
    expect(copiesIn(dir)).toEqual([["nix/shell.nix", edited]]);
  });

  test.each([
    ["with no repository", () => scaffolded("--no-git"), edited],
    ["before the first commit", () => scaffolded(), edited],
    ["that does not parse", () => commitAll(scaffolded()), "{ half = "],
    [
      "that git was told to overlook",
      () => {
        const dir = commitAll(scaffolded());
        git(dir, "update-index", "--assume-unchanged", "nix/shell.nix");
        return dir;
      },
      edited,
    ],
  ])("sets aside an edited file %s", (_, make, text) => {
    const dir = make();
    writeFiles(dir, { "nix/shell.nix": text, "nix/shell.nix.bak": "older" });
    expect(tool(dir, "remove", "shell", "--yes").stdout).toContain("+ nix/shell.nix.2.bak");
    expect(copiesIn(dir)).toEqual([
      ["nix/shell.nix.2.bak", text],
      ["nix/shell.nix.bak", "older"],
    ]);
    expect(report(dir).diagnostics).toEqual([]);
  });

  test("takes a symlink, and leaves what it points to", () => {
    const dir = withFiles({ "nix/shell.nix": edited });
    renameSync(join(dir, "nix/shell.nix"), join(dir, "mine.nix"));
    symlinkSync("../mine.nix", join(dir, "nix/shell.nix"));
    expect(tool(dir, "remove", "shell").status).toBe(0);
    expect([workspaceOf(dir).uses("shell"), contentsOf(dir)["mine.nix"]]).toEqual([false, edited]);
  });

  test("refuses while another file uses the component", () => {
    const dir = withFiles({ "nix/shell.nix": "{ compiler }: { env.GHC = compiler; }" });
    expectRefusal(dir, ["remove", "haskell-project"], 1, "nix/shell.nix still needs `haskell-project`");
  });

  test("refuses while another component brings it in, and takes both together", () => {
    const dir = scaffolded("--with", "github-actions");
    expectRefusal(dir, ["remove", "hydra-jobs"], 1, "`iog-flake remove github-actions,hydra-jobs`");
    expect(tool(dir, "remove", "github-actions,hydra-jobs").status).toBe(0);
    expect(report(dir).diagnostics).toEqual([]);
  });

  test("does not lose an edit to a generated file", () => {
    const dir = scaffolded();
    writeFiles(dir, { "nix/iog-flake/shell.nix": `${contentsOf(dir)["nix/iog-flake/shell.nix"]}# Mine.\n` });
    expectRefusal(dir, ["remove", "shell"], 1, "error[generated/edited]");
  });

  test("says so when there is nothing to remove", () => {
    const dir = scaffolded("--with", "shell");
    expect(tool(dir, "remove", "hydra-jobs")).toMatchObject({
      status: 0,
      stdout: "hydra-jobs is not part of this flake.\n",
    });
    expectRefusal(dir, ["remove", "config"], 2, "every flake has `config`");
  });
});
