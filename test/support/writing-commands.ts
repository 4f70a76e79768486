/** Each command that writes, with a project in which it replaces, makes or removes files. */
import { contentsOf, generated } from "./project.ts";
import { existingPackage } from "./wizard.ts";

const iogx = {
  ...existingPackage,
  "cabal.project": "packages: .\n",
  "flake.nix": `{
  inputs.iogx.url = "github:input-output-hk/iogx";
  outputs = inputs: inputs.iogx.lib.mkFlake {
    inherit inputs;
    repoRoot = ./.;
    outputs = import ./nix/outputs.nix;
  };
}
`,
  "nix/outputs.nix": "{ repoRoot, ... }: [ { devShells.default = repoRoot.nix.shell; } ]\n",
  "nix/shell.nix": '{ pkgs, lib, ... }:\nlib.iogx.mkShell {\n  name = "mine";\n  packages = [ pkgs.jq ];\n}\n',
};

const withShell = (more = {}) => ({ ...contentsOf(generated({ "nix/shell.nix": "# Mine\n{ }\n" })), ...more });
const described = { "nix/config.nix": '{ description = "new"; }\n' };

export const writingCommands = {
  init: {
    args: ["init", "--yes", "--name", "mine", "--with", "shell"],
    files: () => ({ ".gitignore": "mine\n", ".envrc": "export A=1\n", "nix/overlay.nix": "_: _: { }\n" }),
  },
  generate: { args: ["generate"], files: () => withShell(described) },
  add: { args: ["add", "services", "--yes"], files: () => withShell({ ...existingPackage, ".gitignore": "mine\n" }) },
  remove: { args: ["remove", "shell", "--yes"], files: withShell },
  "check --fix": {
    args: ["check", "--fix"],
    files: () => withShell({ ...described, "nix/shell.nix": '\ufeff{ enterShell = "true"; }\n' }),
  },
  upgrade: { args: ["upgrade", "--yes", "--force"], files: () => iogx },
};
