import { posix } from "node:path";
import { isVisible, untracked } from "../components/tracked.ts";
import type { Workspace } from "../components/workspace.ts";
import { type Diagnostic, error, MAX_ERRORS_OF_RULE, warning } from "../diagnostics/diagnostic.ts";
import { nearest } from "../diagnostics/nearest.ts";
import { type Span, wholeFile } from "../diagnostics/source.ts";
import type { Expr, NixFile } from "../nix/ast.ts";
import { children } from "../nix/syntax/walk.ts";
import { normalPath } from "../project/open-disk.ts";

interface Mention {
  readonly path: string;
  readonly span: Span;
  /** How sure it is that Nix will open it. */
  readonly use: "certain" | "likely" | "optional";
}

/** Every file that the declarative files name must exist, inside the repository, and be tracked. */
export function checkPaths(workspace: Workspace): Diagnostic[] {
  const { settingsFiles, nixFiles, diagnostics } = workspace.read;
  const inOptions = settingsFiles.flatMap((file) => file.validate().paths);
  const mentions = [
    ...inOptions.map(
      ({ path, span, mayBeMissing }): Mention => ({ path, span, use: mayBeMissing ? "optional" : "certain" }),
    ),
    ...nixFiles.flatMap((file) =>
      pathLiterals(
        file,
        settingsFiles.some(({ syntax }) => syntax === file),
      ),
    ),
    ...nixFiles.map(({ source: { path } }): Mention => ({ path, span: wholeFile(path), use: "optional" })),
  ];
  const isReported = ({ span }: Mention) =>
    diagnostics.some(
      (one) => one.span.source === span.source && one.span.start <= span.start && span.end <= one.span.end,
    );
  const read = new Set(nixFiles.map(({ source }) => source.path));
  const seen = new Set<string>();
  let errors = 0;
  return mentions.flatMap((named) => {
    if (errors >= MAX_ERRORS_OF_RULE) return [];
    // An imported folder stands for its default.nix.
    const inside = `${named.path}/default.nix`;
    const mention = read.has(inside) ? { ...named, path: inside } : named;
    if (seen.has(mention.path)) return [];
    seen.add(mention.path);
    const found = isReported(mention) ? undefined : checkMention(workspace, mention);
    // A hand-written flake may name files that it never opens.
    if (found && !workspace.adopted && !read.has(mention.path)) return { ...found, severity: "warning" };
    if (found?.severity === "error") errors++;
    return found ?? [];
  });
}

function checkMention(workspace: Workspace, { path, span, use }: Mention): Diagnostic | undefined {
  const { disk, git } = workspace;
  const report = use === "certain" ? error : warning;
  if (path.startsWith("/nix/store/")) return undefined;
  if (path.startsWith("/") || `${normalPath(git?.prefix ? `${git.prefix}/${path}` : path)}/`.startsWith("../")) {
    if (use !== "certain") return undefined;
    const help = "move it into the project, or write it as a string if it is only needed at run time";
    return error("project/outside-path", span, `${path} is outside the flake, where Nix may not read`, help);
  }
  if (disk.kind(path)) return isVisible(workspace, path) ? undefined : untracked(workspace, [path], span);
  if (use === "optional") return undefined;
  return report("project/missing-path", span, `${path} does not exist`, helpForMissing(workspace, path, span));
}

function helpForMissing({ disk }: Workspace, path: string, { source }: Span): string {
  const folder = posix.dirname(source.path);
  const fromRoot = posix.relative(folder, path);
  if (folder !== "." && !fromRoot.startsWith("..") && disk.kind(fromRoot)) {
    return `a path starts from the folder of its own file: write \`${posix.relative(folder, fromRoot)}\``;
  }
  const closest = nearest(posix.basename(path), disk.list(posix.dirname(path)));
  return closest ? `the closest name is \`${closest}\`` : "create it, or correct the path";
}

/** A path is certain to be read when it stands in a declarative file's own value, with no function or condition between. */
function pathLiterals({ source, root }: NixFile, isDeclarative: boolean): Mention[] {
  const mentions: Mention[] = [];
  const guarded = source.text.includes("pathExists");
  function visit(expr: Expr, direct: boolean): void {
    const [part] = expr.kind === "path" && expr.parts.length === 1 ? expr.parts : [];
    if (part?.kind === "text" && !part.text.startsWith("~")) {
      const path = normalPath(part.text.startsWith("/") ? part.text : `${posix.dirname(source.path)}/${part.text}`);
      const span = { source, start: expr.start, end: expr.end };
      mentions.push({ path, span, use: direct ? "certain" : guarded ? "optional" : "likely" });
    }
    // `./doc + "s"` names neither of its parts.
    const isJoined = expr.kind === "binary" && expr.operator === "+" && expr.left.kind === "path";
    const passesOn = (child: Expr) => {
      if (expr.kind === "let" || expr.kind === "with") return child === expr.body;
      if (expr.kind === "function") return expr === root && child === expr.body;
      return expr.kind === "set" || expr.kind === "list" || expr.kind === "string" || expr.kind === "parens";
    };
    for (const child of isJoined ? [expr.right] : children(expr)) visit(child, direct && passesOn(child));
  }
  if (source.text.includes("/")) visit(root, isDeclarative);
  return mentions;
}
