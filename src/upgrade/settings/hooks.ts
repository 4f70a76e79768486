/** iogx's git hooks, which had commands and file patterns of their own. */
import { asOneTerm, type NixData, nixString, printNix, rawNix } from "../../nix/print.ts";
import type { Move } from "../move/move.ts";
import { constantOf, stringOf, stringsOf } from "../old/code.ts";
import type { Field, Fields } from "../old/fields.ts";

export interface OldHook {
  /** What iogx ran, before any `extraOptions`. */
  readonly command: string;
  /** The part of it that git-hooks.nix does not pass by itself. Without this, the command is written out. */
  readonly args?: readonly string[];
  /** Where git-hooks.nix chooses other files. */
  readonly files?: string;
  /** Nix text. Without it, the shell's tool is used. */
  readonly package?: string;
}

/** As of v4. Keep skeletons/compat/shell-parts.nix in step. */
export const oldHooks: Readonly<Record<string, OldHook>> = {
  "cabal-fmt": { command: "cabal-fmt --inplace", args: [] },
  "stylish-haskell": {
    command: "stylish-haskell --inplace --config .stylish-haskell.yaml",
    args: ["--config", ".stylish-haskell.yaml"],
  },
  fourmolu: { command: "fourmolu --mode inplace", args: [] },
  hlint: { command: "hlint --hint=.hlint.yaml", args: ["--hint=.hlint.yaml"] },
  shellcheck: { command: "shellcheck", args: [], files: "\\.sh$", package: '"shellcheck"' },
  prettier: {
    command: "prettier",
    files: "\\.(ts|js|css|html)$",
    package: "pkgs.prettier or pkgs.nodePackages.prettier",
  },
  "editorconfig-checker": {
    command: "editorconfig-checker -config .editorconfig",
    args: ["-config", ".editorconfig"],
    package: '"editorconfig-checker"',
  },
  "nixpkgs-fmt": { command: "nixpkgs-fmt", args: [], package: '"nixpkgs-fmt"' },
  "nixfmt-classic": { command: "nixfmt", args: [], package: '"nixfmt-classic"' },
  optipng: { command: "optipng", args: [] },
  "purs-tidy": { command: "purs-tidy format-in-place", args: [] },
  rustfmt: { command: "rustfmt", files: "\\.rs$", package: '"rustfmt"' },
};

const liftedAsTheyAre = ["name", "types", "files", "excludes", "language", "pass_filenames", "package"];

/** The hooks that are on, or may be. */
export function hooksInUse(hooks: Fields | undefined): string[] {
  const mayBeOn = (hook: Field) => {
    const enable = hook.members?.get("enable");
    return !hook.members || (enable !== undefined && constantOf(enable.literal) !== false);
  };
  return (hooks?.rest ?? []).filter(mayBeOn).map(({ name }) => name);
}

export interface HookOptions {
  /** The hook's name now. */
  readonly name: string;
  /** Undefined for a hook of the user's own. */
  readonly builtIn: OldHook | undefined;
  /** Whether the shell has a tool of that name. */
  readonly hasTool: boolean;
  /** Whether iogx still read `include`. */
  readonly readsInclude: boolean;
}

export function moveHook(move: Move, hook: Field, fields: Fields, options: HookOptions): void {
  const draft = move.draft("pre-commit");
  const { name, builtIn } = options;
  const at = (key: string) => ["hooks", name, key];
  const enable = fields.take("enable");
  if (enable) draft.lift(at("enable"), enable);
  else draft.write(at("enable"), false, hook);
  const isOn = enable !== undefined && constantOf(enable.literal) !== false;
  const write = (key: string, data: NixData | undefined) => {
    if (isOn && data !== undefined && !fields.get(key) && !draft.has(...at(key))) draft.write(at(key), data);
  };

  const [entry, extra] = [fields.take("entry"), fields.take("extraOptions")];
  const written = extra ? stringOf(extra.literal) : "";
  // pre-commit splits a command as a shell would.
  const words = written === undefined || /["'\\]/.test(written) ? undefined : written.split(/\s+/).filter(Boolean);
  if (builtIn?.args && !entry && words && (!extra || extra.literal?.expr === extra.value?.expr)) {
    const args = [...(isOn ? builtIn.args : []), ...words];
    if (args.length > 0) draft.set(at("args"), printNix(args), extra);
  } else if (extra?.value) {
    const start = entry?.value ? asOneTerm(draft.text(entry.value)) : nixString(builtIn?.command ?? "");
    draft.set(at("entry"), `${start} + " " + ${asOneTerm(draft.text(extra.value))}`, entry ?? extra);
  } else if (entry) draft.lift(at("entry"), entry);
  else write("entry", builtIn?.command);

  const include = fields.get("include");
  if (include?.value && options.readsInclude) {
    const endings = stringsOf(include.value);
    const joined = () =>
      `\${builtins.concatStringsSep "|" ${asOneTerm(draft.text(include.value ?? include.entries[0].value))}}`;
    if (constantOf(include.value) !== null)
      draft.set(at("files"), `"\\\\.(${endings?.join("|") ?? joined()})$"`, include);
    fields.take("include");
  }
  write("files", builtIn?.files);
  if (!builtIn || name === "rustfmt") write("pass_filenames", builtIn !== undefined);
  if (builtIn?.package && !options.hasTool) {
    if (isOn && !fields.get("package") && builtIn.package.startsWith("pkgs.")) draft.need("pkgs");
    write("package", rawNix(builtIn.package));
  }
  for (const field of fields.rest) {
    if (!liftedAsTheyAre.includes(field.name)) draft.keepAsComment(field, `This had no effect on the hook ${name}:`);
    else if (constantOf(field.value) !== null) draft.lift(at(field.name), field);
  }
}
