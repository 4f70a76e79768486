/** The shell's file, which changed little from v1 to v3. */
import { asOneTerm, nixString } from "../../nix/print.ts";
import type { Draft } from "../move/draft.ts";
import type { Move } from "../move/move.ts";
import { callOf, constantOf, lastName } from "../old/code.ts";
import type { Field, Fields } from "../old/fields.ts";
import { moveShell } from "../settings/shell.ts";
import { given, leaveField, leaveRest, switchOf } from "./sections.ts";

export const shellDefaults = {
  name: '"nix-shell"',
  prompt: '""',
  welcomeMessage: '""',
  packages: "[ ]",
  scripts: "{ }",
  env: "{ }",
  enterShell: '""',
  shellHook: '""',
};

export interface OldShell {
  readonly fields: Fields;
  readonly withHoogle: Field | boolean | undefined;
  /** What iogx added: names in nixpkgs, and then Nix text. */
  readonly programs: readonly string[];
  readonly more?: readonly string[];
}

export function moveEarlyShell(move: Move, { fields, withHoogle, programs, more = [] }: OldShell): void {
  const shell = move.draft("shell");
  const enabled = fields.take("enabled");
  if (switchOf(enabled, true) !== true) shell.lift(["enable"], enabled);
  if (!fields.get("name") && move.has("haskell-project")) shell.write(["name"], "nix-shell");
  const scripts = given(fields, "scripts");
  const named = programs.map((name) =>
    name === "prettier" ? `(${shell.need("pkgs")}.prettier or pkgs.nodePackages.prettier)` : nixString(name),
  );
  const hook = fields.get("shellHook") ? "shellHook" : "enterShell";
  moveShell(move, fields, { hook, packages: [...named, ...more] });
  if (scripts) moveScripts(move, shell, scripts);
  if (withHoogle === true) shell.write(["withHoogle"], true);
  else if (withHoogle && constantOf(withHoogle.literal) !== false) shell.lift(["withHoogle"], withHoogle);
  moveProcesses(move, given(fields, "processes"));
  leaveRest(move, "shell", fields);
  move.notes.push("The shell's `info` is now `menu`, and `list-flake-outputs` is `iog-flake outputs`.");
}

/** `enabled` became `enable`, and `exec` was put into a string, where a package is the path of a script. */
function moveScripts(move: Move, shell: Draft, scripts: Field): void {
  const hasOldSwitch = move.mentions(/\benabled\b/);
  const isPackage = ({ value }: Field) => {
    const code = value && move.old.resolve(value);
    return (
      code?.expr.kind === "apply" &&
      /^(write(Shell)?Script|writeText|writeBash|runCommand)$/.test(lastName(callOf(code).callee) ?? "")
    );
  };
  const converter = (text: string) => `${move.useCompat(shell, "shell-parts", "script")} ${asOneTerm(text)}`;
  const each = scripts.members?.rest;
  if (!each) {
    const text = shell.valueText(scripts);
    const convert = () => `builtins.mapAttrs (_: ${move.useCompat(shell, "shell-parts", "script")}) ${asOneTerm(text)}`;
    shell.set(["scripts"], hasOldSwitch || move.mentions(/exec = \S*write/) ? convert() : text, scripts);
    return;
  }
  for (const script of each) {
    const at = ["scripts", script.name];
    const keys = script.members?.rest;
    if (!keys) shell.lift(at, script, hasOldSwitch && script.value ? { wrap: converter } : {});
    else if (!keys.some((key) => key.name === "enabled" || (key.name === "exec" && isPackage(key))))
      shell.lift(at, script);
    else {
      for (const key of keys) {
        const options = key.name === "exec" && isPackage(key) ? { wrap: (text: string) => `"\${${text}}"` } : {};
        shell.lift([...at, key.name === "enabled" ? "enable" : key.name], key, options);
      }
    }
  }
}

/** The draft layout had devenv's `processes.<name>.exec`. */
function moveProcesses(move: Move, processes: Field | undefined): void {
  if (!processes) return;
  const each = processes.members?.rest;
  const isPlain = each?.every(({ members }) => members?.rest.length === 1 && members.get("exec"));
  if (!each || !isPlain) {
    leaveField(move.draft("shell"), processes, "run `iog-flake add services`, and write these under its `processes`");
    return;
  }
  for (const one of each) move.draft("services").lift(["processes", one.name, "command"], one.members?.get("exec"));
}
