import { type Diagnostic, error, replaceWith, warning } from "../../diagnostics/diagnostic.ts";
import { nearest } from "../../diagnostics/nearest.ts";
import type { Setting } from "../../options/setting.ts";
import { compareVersions, parseVersion } from "../../project/haskell/version.ts";
import type { Workspace } from "../workspace.ts";
import { compilersOf, usesHaskellNix } from "./haskell.ts";
import { betterFromNixpkgs, knownTools, languageServerReleases } from "./known-tools.ts";
import type { ComposedShell } from "./parts.ts";

const server = "haskell-language-server";

export function checkTools(shell: ComposedShell, workspace: Workspace): Diagnostic[] {
  return shell.parts.flatMap(({ contents }) => [
    ...contents
      .get("tools")
      .entries()
      .flatMap(([name, tool]) => tool.branches().flatMap((one) => checkTool(name, one, shell, workspace))),
    ...contents
      .get("packages")
      .items()
      .flatMap((item) => checkPackage(item, shell, workspace)),
  ]);
}

function checkTool(name: string, tool: Setting, shell: ComposedShell, workspace: Workspace): Diagnostic[] {
  if (name === "haskellCompilerVersion") {
    const message = "`haskellCompilerVersion` is an option of iogx, not a tool";
    return [error("shell/renamed-option", tool.key, message, "remove it: each shell's tools use its own compiler")];
  }
  const kind = tool.raw?.kind;
  // Anything else may be a package, which is taken as it is, under any name.
  const isModule = kind === "list" || kind === "function" || (kind === "set" && isPlainSet(tool));
  if (kind !== "string" && !isModule) return [];
  const version = kind === "set" ? tool.get("version") : tool;
  const problem =
    checkToolName(name, tool, workspace) ??
    checkVersion(name, version) ??
    (workspace.uses("haskell-project") ? undefined : checkWithoutProject(name, tool, isModule));
  if (problem) return [problem];
  return name === server ? checkServerVersion(version, compilersOf(shell, workspace)) : [];
}

function isPlainSet(tool: Setting): boolean {
  return tool.complete && !tool.get("outPath").given;
}

function checkToolName(name: string, { key }: Setting, workspace: Workspace): Diagnostic | undefined {
  if (name === "ghc") {
    if (!workspace.uses("haskell-project")) return undefined;
    const help = `remove it, and choose with \`compilers\` in ${workspace.pathOf("haskell-project")}`;
    return error("shell/unknown-tool", key, "`ghc` is not a tool: each shell has the project's compiler", help);
  }
  if (name === `${server}-wrapper` || name === "hls") {
    const message = `Hackage has no package \`${name}\``;
    return warning("shell/unknown-tool", key, message, `use \`${server}\``);
  }
  if (Object.hasOwn(betterFromNixpkgs, name)) {
    if (!usesHaskellNix(workspace)) return undefined;
    const message = `Hackage has no package \`${name}\` with a program of the same name, which \`tools\` needs`;
    return warning("shell/unknown-tool", key, message, `put \`"${betterFromNixpkgs[name]}"\` in \`packages\` instead`);
  }
  // Short names are too often one letter away from another real package.
  const closest = name.length < 5 || knownTools.includes(name) ? undefined : nearest(name, knownTools, 1);
  if (closest === undefined) return undefined;
  const message = `\`${name}\` looks like a misspelling of \`${closest}\``;
  return warning("shell/unknown-tool", key, message, `write \`${closest}\``);
}

function checkVersion(name: string, { raw, span }: Setting): Diagnostic | undefined {
  if (raw?.kind !== "string" || /^(latest|\d+(\.\d+)*)$/.test(raw.value)) return undefined;
  const message = `${JSON.stringify(raw.value)} is not a version of \`${name}\``;
  const meant = /\d+(\.\d+)+/.exec(raw.value)?.[0] ?? "latest";
  const fix = replaceWith(span, `"${meant}"`, `write "${meant}"`, false);
  return error("shell/tool-version", span, message, 'write `"latest"`, or one exact version such as `"3.8"`', fix);
}

function checkWithoutProject(name: string, tool: Setting, isModule: boolean): Diagnostic | undefined {
  if (tool.value === "latest" || (tool.raw?.kind === "set" && tool.entries().length === 0)) return undefined;
  const message = `with no Haskell project \`${name}\` comes from nixpkgs, which ${
    isModule ? "takes no haskell.nix module" : "may not have this version"
  }`;
  return (isModule ? error : warning)("shell/tool-from-nixpkgs", tool.span, message, 'write `"latest"`');
}

function checkServerVersion({ raw, span }: Setting, compilers: readonly string[]): Diagnostic[] {
  const version = raw?.kind === "string" ? parseVersion(raw.value) : undefined;
  if (!version) return [];
  const padded = [...version, 0, 0, 0].slice(0, 4);
  const compared = (bound: string | undefined) => (bound ? compareVersions(padded, parseVersion(bound) ?? []) : 0);
  return compilers.flatMap((compiler) => {
    const [, major, minor] = /^ghc(\d)(1[024]|[02468])/.exec(compiler) ?? [];
    const { first, last } = languageServerReleases[`${major}.${minor}`] ?? {};
    if (compared(first) >= 0 && compared(last) <= 0) return [];
    const message = `${server} ${version.join(".")} does not support GHC ${major}.${minor}`;
    const wanted = compared(first) < 0 ? `${first} or later` : `${last} or earlier`;
    const help = `use ${wanted} for \`${compiler}\`; the file can ask for \`compiler\` and choose by it`;
    return [warning("shell/language-server-version", span, message, help)];
  });
}

function checkPackage({ packageName, span }: Setting, shell: ComposedShell, workspace: Workspace): Diagnostic[] {
  if (packageName?.split(".").at(-1) !== server || !usesHaskellNix(workspace)) return [];
  if (shell.name !== undefined && shell.settings.get("withHaskell").value !== true) return [];
  const message = "the language server of nixpkgs is built with another GHC than the project, and cannot load it";
  const help = `remove it here, and write \`tools.${server} = "latest";\``;
  return [warning("shell/language-server-from-nixpkgs", span, message, help)];
}
