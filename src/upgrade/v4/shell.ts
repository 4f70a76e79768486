/** The argument of `mkShell`, or the result of `shellArgs`, as shell.nix and pre-commit.nix. */
import { asOneTerm, nixString, printNix, rawNix } from "../../nix/print.ts";
import type { Move } from "../move/move.ts";
import { type Code, constantOf, stringOf } from "../old/code.ts";
import { type Field, Fields, openFields } from "../old/fields.ts";
import { hooksInUse, moveHook, oldHooks } from "../settings/hooks.ts";
import { isEmpty, moveShell } from "../settings/shell.ts";
import { oldHaskellTools, seconds } from "../settings/tools.ts";
import type { Builds } from "./cabal-project.ts";

const haskellHooks = ["cabal-fmt", "stylish-haskell", "fourmolu", "hlint"];

/** `builds` is undefined without a Haskell project. Gives whether the shell then needs haskell.nix all the same. */
export function moveShellArguments(move: Move, code: Code | undefined, builds: Builds | undefined): boolean {
  const shell = move.draft("shell");
  const fields = code ? openFields(move.old, code) : new Fields(move.old, []);
  if (code) move.setHome(code.file, shell);
  if (builds?.withHoogle === undefined && builds) shell.write(["withHoogle"], true);
  if (!fields) return moveComputed(move, code as Code, builds);
  if (!fields.get("name") && builds) shell.write(["name"], "nix-shell");

  const [tools, preCommit] = ["tools", "preCommit"].map((name) => fields.take(name));
  const own = tools?.members;
  const hooks = preCommit?.members;
  const isComputed = preCommit !== undefined && (!hooks || hooks.rest.some(({ members }) => !members));
  const inUse = isComputed
    ? Object.keys(oldHooks).filter((name) => move.mentions(new RegExp(name)))
    : hooksInUse(hooks);
  const version = own?.take("haskellCompilerVersion");
  const chosen = version && !isEmpty(version) ? version : undefined;
  const hasHaskell = !!builds || !!chosen || inUse.some((name) => haskellHooks.includes(name));

  moveShell(move, fields, { hook: "shellHook" });
  if (builds?.withHoogle && constantOf(builds.withHoogle.value) !== false)
    shell.lift(["withHoogle"], builds.withHoogle);
  if (builds && chosen)
    shell.keepAsComment(chosen, "Tools are now built with each shell's own compiler. This was in `tools`:");

  const usual = hasHaskell ? usualTools(move, builds, chosen) : new Map<string, string>();
  if (inUse.includes("purs-tidy") && !own?.get("purs-tidy")?.value) usual.set("purs-tidy", pursTidy(move));
  const given = (own?.rest ?? []).filter((tool) => !isEmpty(tool));
  const nameOf = ({ name }: Field) => (name === "cabal-install" ? "cabal" : name);
  if (tools && !own) {
    const ours = printNix(Object.fromEntries(Array.from(usual, ([name, text]) => [name, rawNix(text)])));
    const theirs = `${move.useCompat(shell, "shell-parts", "tools")} ${asOneTerm(shell.valueText(tools))}`;
    shell.set(["tools"], `${ours}\n// ${theirs}`, tools);
  } else {
    for (const [name, text] of usual)
      if (!given.some((tool) => nameOf(tool) === name)) shell.set(["tools", name], text);
    for (const tool of given) shell.lift(["tools", nameOf(tool)], tool);
  }

  if (isComputed) {
    const draft = move.draft("pre-commit");
    draft.set(
      ["hooks"],
      `${move.useCompat(draft, "shell-parts", "hooks")} ${asOneTerm(draft.valueText(preCommit))}`,
      preCommit,
    );
  }
  for (const hook of isComputed ? [] : (hooks?.rest ?? [])) {
    moveHook(move, hook, hook.members as Fields, {
      name: hook.name,
      builtIn: Object.hasOwn(oldHooks, hook.name) ? oldHooks[hook.name] : undefined,
      hasTool: given.some(({ name }) => name === hook.name),
      readsInclude: move.pins.iogxDate < seconds("2024-01-18"),
    });
  }
  for (const field of fields.rest)
    shell.todo(field, `\`${field.name}\` was never an option of the shell; move it or delete it`);
  return hasHaskell && !builds;
}

function pursTidy(move: Move): string {
  const shell = move.draft("shell");
  const source = `${shell.need("inputs")}.${move.pins.borrow("easy-purescript-nix")}`;
  return `(${shell.need("pkgs")}.callPackage ${source} { }).purs-tidy`;
}

/** With no project to build them, the tools come from haskell.nix directly, as they did. */
function usualTools(move: Move, builds: Builds | undefined, version: Field | undefined): Map<string, string> {
  const shell = move.draft("shell");
  const date = move.pins.iogxDate;
  const fallback = date >= seconds("2025-02-20") ? "ghc96" : "ghc8107";
  const compiler = builds ? builds.compiler : version ? stringOf(version.literal) : fallback;
  const tools = Object.entries(oldHaskellTools({ date, compiler, hasOthers: builds?.hasOtherCompilers ?? false }));
  move.notes.push(
    "The language server, hlint and stylish-haskell now come from Hackage. `tools` in shell.nix chooses their versions.",
  );
  if (date < seconds("2025-02-20")) {
    move.notes.push(
      "The formatters in shell.nix keep their old compilers. Choose later ones when you update haskell-nix.",
    );
  }
  if (builds) return new Map(tools.map(([name, value]) => [name, printNix(value)]));
  shell.bind("toolsCompiler", version?.value ? shell.text(version.value) : nixString(fallback), version);
  const tool = `${shell.need("pkgs")}.haskell-nix.tool toolsCompiler`;
  const all = tools.map(([name, value]): [string, string] => [name, `${tool} "${name}" ${printNix(value)}`]);
  return new Map([...all, ["ghc", move.useCompat(shell, "shell-parts", "compiler").concat(" toolsCompiler")]]);
}

/** Settings whose names only Nix can tell are converted when the flake is evaluated. */
function moveComputed(move: Move, code: Code, builds: Builds | undefined): boolean {
  const [shell, hooks] = [move.draft("shell"), move.draft("pre-commit")];
  const hasHaskell = !!builds || move.mentions(/haskellCompilerVersion|cabal-fmt|stylish-haskell|fourmolu|hlint/);
  for (const [name, text] of hasHaskell ? usualTools(move, builds, undefined) : []) shell.set(["tools", name], text);
  if (move.mentions(/purs-tidy/)) shell.set(["tools", "purs-tidy"], pursTidy(move));
  if (builds?.withHoogle) shell.lift(["withHoogle"], builds.withHoogle);
  shell.layer(`${move.useCompat(shell, "shell-parts", "settings")} ${asOneTerm(shell.text(code))}`, code);
  hooks.set(
    ["hooks"],
    `${move.useCompat(hooks, "shell-parts", "hooks")} (${asOneTerm(hooks.text(code))}.preCommit or { })`,
  );
  return hasHaskell && !builds;
}
