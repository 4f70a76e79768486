import type { SettingsFile } from "../components/workspace.ts";
import { type Diagnostic, error } from "../diagnostics/diagnostic.ts";
import type { Expr } from "../nix/ast.ts";
import { spanIn } from "./subject/flake.ts";
import { namesOf } from "./subject/nix-files.ts";

/** Functions of nixpkgs and haskell.nix that give a derivation or a project. */
const BUILDER =
  /^(mkShell(NoCC)?|shellFor|mkDerivation|(cabalP|stackP|p)roject'?|callCabal2nix|mixRelease|rebar3Relx)$/;

/** A file in the habit of a hand-written flake, which builds the thing itself and so sets no option. */
export function checkBuilders(file: SettingsFile): Diagnostic[] {
  const { syntax, kind } = file;
  const call = syntax && resultOf(syntax.root);
  // A function of the user's own may have such a name, but then its result is known.
  if (call?.kind !== "apply" || !syntax || !file.validate().undecided.some(({ path }) => path.length === 0)) return [];
  let callee = call.callee;
  while (callee.kind === "apply") callee = callee.callee;
  const names = namesOf(callee);
  const name = names.at(-1) ?? "";
  if (!BUILDER.test(name) || !["pkgs", "project"].includes(names[0] ?? "")) return [];
  const message = `this file must be a set of options, but it is what \`${name}\` makes`;
  const help = `remove the call, and keep a set of the options that \`iog-flake explain ${kind.name}\` lists`;
  return [error(`${kind.name}/wrong-type`, spanIn(syntax.source, callee), message, help)];
}

function resultOf(expr: Expr): Expr {
  if (expr.kind === "parens") return resultOf(expr.inner);
  return expr.kind === "function" || expr.kind === "let" || expr.kind === "with" ? resultOf(expr.body) : expr;
}
