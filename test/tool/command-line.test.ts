import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { commands } from "../../src/cli/commands.ts";
import { installedPath } from "../../src/installation.ts";
import { folderWith, generated, run } from "../support/project.ts";

const names = Object.keys(commands);

test.each(names)("`%s --help` has its usage and examples", (name) => {
  const { status, stdout } = run([name, "--help"]);
  expect(status).toBe(0);
  expect(stdout).toContain(`Usage: iog-flake ${name}`);
  expect(stdout).toMatch(/^Examples:\n {2}# .+\n {2}.*iog-flake/m);
});

test.each([
  [[], "Usage"],
  [["chek"], "`check`"],
  [["check", "--stirct"], "strict"],
  [["check", "--format", "xml"], "json"],
  [["check", "--format"], "--format"],
  [["check", "/no/such/folder"], "does not exist"],
  [["check", "a", "b"], "`b`"],
  [["explain"], "WHAT"],
  [["explain", "git/untraked"], "git/untracked"],
  [["completions", "tcsh"], "fish"],
])("%j is wrong usage", (args, said) => {
  expect(run(args)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(said) });
});

test.each([
  ["git/untracked", "git add -N"],
  ["shell/unknown-option", "closest name"],
  ["config", "`outputsPrefix`"],
  ["config.systems", "aarch64-darwin"],
  ["shell.scripts.build.exec", "required"],
  ["enterShell", "`shellHook`"],
])("explain %s", (topic, said) => {
  expect(run(["explain", topic])).toMatchObject({ status: 0, stdout: expect.stringContaining(said) });
});

test("outputs gives the command for each output", () => {
  const dir = generated({ "nix/shell.nix": "{ shells.ci = { }; }" });
  expect(run(["outputs", dir]).stdout).toContain("nix develop .#ci");
  expect(JSON.parse(run(["outputs", "--format", "json", dir]).stdout).outputs).toContainEqual(
    expect.objectContaining({ attribute: "devShells.aarch64-darwin.default", command: "nix develop" }),
  );
});

describe("completions, in the real shells", () => {
  const cwd = folderWith({ "my project/a": "" });
  function inShell(shell, args, script) {
    const dir = folderWith({ completions: run(["completions", shell]).stdout });
    const result = spawnSync(shell, [...args, "-c", script.replace("FILE", join(dir, "completions"))], {
      cwd,
      encoding: "utf8",
      env: { ...process.env, HOME: dir, TERM: "xterm" },
    });
    expect(result.stderr).toBe("");
    return result.stdout;
  }

  const complete = {
    bash: (line) =>
      inShell(
        "bash",
        [],
        `source FILE; COMP_WORDS=(${line.replace(/ $/, ' ""')}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1))
        _iog_flake; echo "\${COMPREPLY[*]}"`,
      ),
    fish: (line) => inShell("fish", ["--no-config"], `source FILE; complete -C '${line}'`),
    // zsh completes only at a prompt, so it gets a terminal of its own.
    zsh: (line) =>
      inShell(
        "zsh",
        ["-f"],
        `zmodload zsh/zpty; zpty z zsh -f
        zpty -w z 'autoload -U compinit; compinit -u -D; source FILE; unsetopt list_ambiguous; echo RE""ADY'
        zpty -r z seen '*READY*'
        zpty -w z $'${line}\\t\\C-a: \\C-e; echo DO""NE'
        zpty -r z seen '*DONE*'; print -r -- $seen`,
      ),
  };

  describe.each(Object.keys(complete))("%s", (shell) => {
    test.each([
      ["iog-flake gen", "generate"],
      ["iog-flake check --str", "--strict"],
      ["iog-flake check --format sa", "sarif"],
      ["iog-flake check my", "project"],
      ["iog-flake explain git/untr", "untracked"],
    ])("%s", (line, offered) => {
      expect(complete[shell](line)).toContain(offered);
    });
  });

  test("bash's passes shellcheck", () => {
    const result = spawnSync("shellcheck", ["-s", "bash", "-"], { input: run(["completions", "bash"]).stdout });
    expect(`${result.status} ${result.stdout}`).toBe("0 ");
  });
});

test("the man page is valid, and has every command", () => {
  const page = installedPath("dist", "iog-flake.1");
  const { status, stdout, stderr } = spawnSync("groff", ["-man", "-ww", "-Tutf8", "-P-cbou", page], {
    encoding: "utf8",
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  for (const name of names) expect(stdout).toMatch(new RegExp(`^ +${name}\\b`, "m"));
});

test("the package has the licences of what it bundles", () => {
  const licences = readFileSync(installedPath("dist", "LICENSES.md"), "utf8");
  for (const name of ["zod", "yaml", "cosmiconfig", "diff"]) expect(licences).toMatch(new RegExp(`^## ${name} `, "m"));
  expect(licences).toContain("Permission is hereby granted");
});
