import { type Diagnostic, error, replaceWith } from "../../diagnostics/diagnostic.ts";
import { nearest } from "../../diagnostics/nearest.ts";
import { positionAt, type Span } from "../../diagnostics/source.ts";
import type { NixFile, Range } from "../ast.ts";
import { addFormal } from "../edit-formals.ts";
import { nixKey } from "../print.ts";
import { lineStart } from "./characters.ts";
import { GLOBAL_NAMES, isBuiltin } from "./globals.ts";
import { MAX_SYNTAX_ERRORS } from "./limits.ts";
import type { Findings, FreeVariable, Scope } from "./scopes.ts";

/** Words for what the scope analysis found. */
export function describeFindings(file: NixFile, findings: Findings): Diagnostic[] {
  const { source } = file;
  const spanOf = ({ start, end }: Range): Span => ({ source, start, end });
  const first = <Item>(items: readonly Item[]) => items.slice(0, MAX_SYNTAX_ERRORS);
  return [
    ...first(findings.duplicateKeys).map(({ path, first, second }) => {
      const message = `\`${path.map(nixKey).join(".")}\` is set twice`;
      const help = `it is already set on line ${positionAt(source, first.start).line}: keep one, or join their values`;
      return error("syntax/duplicate-key", spanOf(second), message, help);
    }),
    ...first(findings.duplicateArguments).map((name) =>
      error(
        "syntax/duplicate-argument",
        spanOf(name),
        `the argument \`${name.name}\` is named twice`,
        "remove one of them",
      ),
    ),
    ...first(findings.computedInLet).map((key) => {
      const help = "give it a fixed name, or put it in a set: `let values = { ${name} = …; };`";
      return error("syntax/computed-name", spanOf(key), "`let` cannot define a computed name", help);
    }),
    ...first(findings.free).map(({ variable, scope }) => undefinedVariable(file, variable, scope)),
  ];
}

function* namesIn(scope: Scope): Generator<string> {
  for (let around: Scope | undefined = scope; around; around = around.outer) yield* around.names.keys();
  yield* GLOBAL_NAMES.split(" ");
}

/** Nix's word for one from Haskell or from a settings format. */
function translation(name: string): string | undefined {
  if (/^(?:True|TRUE|yes|on)$/.test(name)) return "true";
  if (/^(?:False|FALSE|no|off)$/.test(name)) return "false";
  if (/^(?:Nothing|None|nil|undefined)$/.test(name)) return "null";
  if (name === "show") return "toString";
  if (name === "error") return "throw";
  return isBuiltin(name) && name !== "path" ? `builtins.${name}` : undefined;
}

function undefinedVariable(file: NixFile, variable: FreeVariable, scope: Scope): Diagnostic {
  const { name, start, end } = variable;
  const { text } = file.source;
  const span = { source: file.source, start, end };
  const problem = (help: string, fix?: Diagnostic["fix"]) =>
    error("syntax/undefined-variable", span, `\`${name}\` is not defined`, help, fix);
  const rename = (other: string) =>
    variable.inherited ? undefined : replaceWith(span, other, `write \`${other}\``, false);

  const before = text.slice(Math.max(lineStart(text, start), start - 200), start);
  if (/(?:^|\s)-- /.test(before)) return problem("`--` does not start a comment in Nix: write `#`");
  if (/^(?:pkgs|lib|inputs'?|system|project|compiler)$/.test(name)) {
    const edits = addFormal(file, name);
    const fix =
      edits && ({ kind: "edit", title: `add \`${name}\` to the file's arguments`, certain: false, edits } as const);
    return problem(`add it to the arguments at the top of the file: \`{ ${name}, ... }:\``, fix);
  }
  const isInterpolated = before.endsWith("${") && !variable.inherited;
  const forShell = `to leave it to the shell, write \`''\${${name}}\` in a \`''\` string or \`\\\${${name}}\` in a \`"\` string`;
  if (isInterpolated && name === name.toUpperCase()) return problem(forShell);
  if (name === "not") return problem("`not` is written `!` in Nix");
  if (name === "Just") return problem("Nix has no `Maybe`: write the value itself, or `null`");
  const translated = translation(name);
  if (translated) return problem(`in Nix this is \`${translated}\``, rename(translated));
  const closest = name.length > 2 && name.length < 100 ? nearest(name, namesIn(scope)) : undefined;
  if (closest) return problem(`the closest name in scope is \`${closest}\``, rename(closest));
  if (isInterpolated) return problem(`define it with \`let\`; or, ${forShell}`);
  if (variable.inherited || text[end] === ".")
    return problem("define it with `let`, or add it to the function's arguments");
  return problem(`write \`"${name}"\` if it is text, or else define it with \`let\``);
}
