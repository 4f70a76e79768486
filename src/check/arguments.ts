import type { FileKind } from "../components/component.ts";
import type { SettingsFile, Workspace } from "../components/workspace.ts";
import { type Diagnostic, error } from "../diagnostics/diagnostic.ts";
import { listed, nearest } from "../diagnostics/nearest.ts";
import type { Expr, Formal } from "../nix/ast.ts";

const siblings = "import a file by its path, as in `import ./other.nix { inherit pkgs; }`";

/** Arguments that some generation of iogx passed, and what stands in their place. */
const fromIogx: Record<string, string> = {
  repoRoot: siblings,
  nix: siblings,
  l: "it is called `lib` here",
  "systemized-inputs": "it is called `inputs` here, and `inputs'` has the system selected",
  haskellProject: "it is called `project` here",
  "haskell-nix-project": "it is called `project` here",
  projects: "use `project.variants`",
  haskellProjects: "use `project.variants`",
  self: "use `inputs.self`",
};

/** A file that is a function may name only the arguments that it will be given, unless it gives them defaults. */
export function checkArguments({ kind, syntax }: SettingsFile, workspace: Workspace): Diagnostic[] {
  if (!syntax) return [];
  const offered = offeredArguments(kind, workspace);
  return formalsOf(syntax.root).flatMap(({ name: { name, start, end }, fallback }) => {
    if (fallback || offered.includes(name)) return [];
    const closest = nearest(name, offered);
    let help = closest ? `the closest argument is \`${closest}\`` : `it can ask for ${listed(offered)}`;
    if (kind.arguments.includes(name)) help = "it comes from the Haskell project: run `iog-flake add haskell-project`";
    else if (Object.hasOwn(fromIogx, name)) help = fromIogx[name] ?? help;
    const message = `\`${name}\` is not an argument that this file is given`;
    return [error(`${kind.name}/unknown-argument`, { source: syntax.source, start, end }, message, help)];
  });
}

/** What a kind of file is given in this project. */
export function offeredArguments(kind: FileKind, workspace: Workspace): string[] {
  const needsProject = (name: string) => name === "project" || name === "compiler";
  return kind.arguments.filter((name) => !needsProject(name) || workspace.uses("haskell-project"));
}

function formalsOf(expr: Expr): readonly Formal[] {
  if (expr.kind === "function") return expr.formals?.entries ?? [];
  if (expr.kind === "parens") return formalsOf(expr.inner);
  return expr.kind === "let" || expr.kind === "with" || expr.kind === "assert" ? formalsOf(expr.body) : [];
}
