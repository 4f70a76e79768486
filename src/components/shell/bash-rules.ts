import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.ts";
import { textOf, wholeFile } from "../../diagnostics/source.ts";
import { walk } from "../../nix/syntax/walk.ts";
import type { Setting } from "../../options/setting.ts";
import { checkEncoding, saveWithLf } from "../../project/saved-form.ts";
import type { Workspace } from "../workspace.ts";
import type { Part } from "./parts.ts";

/** Bash runs its own command of these names, whatever is on the PATH. */
const builtIn =
  /^(alias|bg|bind|break|builtin|caller|case|cd|command|compgen|complete|continue|declare|dirs|disown|do|done|echo|else|enable|eval|exec|exit|export|false|fc|fg|fi|for|function|getopts|hash|help|history|if|in|jobs|kill|let|local|logout|popd|printf|pushd|pwd|read|readonly|return|select|set|shift|shopt|source|suspend|test|then|time|times|trap|true|type|ulimit|umask|unalias|unset|until|wait|while)$/;

const readOnly = ["BASHOPTS", "BASH_VERSINFO", "EUID", "PPID", "SHELLOPTS", "UID"];

/** What would go wrong once bash reads a file's scripts, variables and hook. */
export function checkBash({ contents }: Part, workspace: Workspace): Diagnostic[] {
  const scripts = contents
    .get("scripts")
    .entries()
    .filter(([, script]) => script.get("enable").value !== false);
  const code = [contents.get("shellHook"), ...scripts.map(([, script]) => script.get("exec"))];
  return [
    ...code.flatMap((one) => one.branches()).flatMap((one) => checkLineEnds(one, workspace)),
    ...scripts.flatMap(([name, script]) => checkScript(name, script)),
    ...contents
      .get("env")
      .entries()
      .flatMap(([name, variable]) => checkVariable(name, variable)),
  ];
}

function checkLineEnds(code: Setting, workspace: Workspace): Diagnostic[] {
  const { raw, span } = code;
  const message = "this code has Windows line ends, which bash takes for part of each command";
  const resave = (path: string, pattern: string) =>
    [`save ${path} with LF line ends, and add \`${pattern} text eol=lf\` to .gitattributes`, saveWithLf(path)] as const;

  if (raw?.kind === "path") {
    const file = workspace.disk.text(raw.value);
    if (!file) return [];
    const encoding = checkEncoding(file, file.encoding === "utf-8-bom" ? "bash" : "Nix", ["latin-1"]);
    // Other languages put up with a CR, once the `#!` line has none.
    const isBash = !file.text.startsWith("#!") || /^.*\b(ba)?sh\b/.test(file.text);
    if (!(isBash ? /\r\n|^[^\n]*\r/ : /^[^\n]*\r/).test(file.text)) return encoding;
    const lineEnds = error("shell/carriage-return", wholeFile(raw.value), message, ...resave(raw.value, raw.value));
    return [...encoding, lineEnds];
  }

  // Nix turns CRLF into LF between double quotes, and keeps it between two single quotes.
  if (!span.source.text.includes("\r")) return [];
  const root = workspace.parse(span.source.path)?.root;
  let keepsIt = raw?.kind === "string" && raw.value.includes("\r\n") && !textOf(span).includes("\\r");
  if (root && !keepsIt) {
    walk(root, (expr) => {
      if (expr.kind !== "string" || expr.style !== "indented" || expr.start < span.start || expr.end > span.end) return;
      keepsIt ||= expr.parts.some((part) => part.kind === "text" && part.text.includes("\r"));
    });
  }
  return keepsIt ? [error("shell/carriage-return", span, message, ...resave(span.source.path, "*.nix"))] : [];
}

function checkScript(name: string, script: Setting): Diagnostic[] {
  if (builtIn.test(name)) {
    const message = `typing \`${name}\` runs bash's own \`${name}\`, not this script`;
    return [warning("shell/hidden-script", script.key, message, `give it another name, such as \`run-${name}\``)];
  }
  const exec = script.get("exec");
  const firstWords = exec.raw?.kind === "string" ? exec.raw.value.trim().split(/\s+/, 2) : [];
  if (firstWords[firstWords[0] === "exec" ? 1 : 0] !== name) return [];
  const message = `the script \`${name}\` starts by calling itself, and will never end`;
  const help = `give it another name, or call the program by its path: \`\${pkgs.NAME}/bin/${name}\``;
  return [warning("shell/script-calls-itself", exec.span, message, help)];
}

function checkVariable(name: string, variable: Setting): Diagnostic[] {
  if (!variable.given) return [];
  if (readOnly.includes(name)) {
    const message = `bash does not let \`${name}\` be set`;
    return [error("shell/read-only-variable", variable.key, message, "use another name")];
  }
  if (name === "PATH") {
    const message = "`env.PATH` replaces the whole PATH, and so hides the shell's packages";
    const help = 'add to it in `shellHook`: `export PATH="$PWD/bin:$PATH"`';
    return [warning("shell/path-replaced", variable.key, message, help)];
  }
  const text = variable.raw?.kind === "string" ? variable.raw.value : "";
  const [, wanted] = /^\$\{?(PWD|HOME)\}?\/[\w./-]*$/.exec(text) ?? [];
  if (!wanted) return [];
  const message = `\`$${wanted}\` stays text here, because values of \`env\` are never expanded`;
  return [
    warning(
      "shell/unexpanded-variable",
      variable.span,
      message,
      `in \`shellHook\`, write \`export ${name}="$${wanted}${text.slice(text.indexOf("/"))}"\``,
    ),
  ];
}
