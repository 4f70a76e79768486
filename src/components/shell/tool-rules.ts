import { type Diagnostic, error, replaceWith, warning } from "../../diagnostics/diagnostic.ts";
import { nearest } from "../../diagnostics/nearest.ts";
import { nixString } from "../../nix/print.ts";
import type { Setting } from "../../options/setting.ts";
import { compareVersions, parseVersion } from "../../project/haskell/version.ts";
import { versionOfCompiler } from "../haskell-project/compilers.ts";
import { projectSettingsOf } from "../haskell-project/facts.ts";
import type { Workspace } from "../workspace.ts";
import { compilersOf, usesHaskellNix } from "./compilers.ts";
import { betterFromNixpkgs, knownTools, languageServerReleases, notTools } from "./known-tools.ts";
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
      .flatMap((item) => [...checkPackageName(item), ...checkServerSource(item, shell, workspace)]),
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
  if (kind !== "string" && !isModule) return checkServerSource(tool, shell, workspace);
  const version = kind === "set" ? tool.get("version") : tool;
  const problem =
    checkToolName(name, tool, workspace) ??
    checkVersion(name, version) ??
    (workspace.uses("haskell-project")
      ? checkModule(name, tool, isModule, workspace)
      : checkWithoutProject(name, tool, isModule));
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
  const advice = Object.hasOwn(notTools, name) ? notTools[name] : undefined;
  if (advice) return warning("shell/unknown-tool", key, `Hackage has no package \`${name}\``, advice);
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
  if (raw?.kind !== "string" || raw.value === "latest" || /^\d+(\.\d+)*$/.test(raw.value)) return undefined;
  const message = `${JSON.stringify(raw.value)} is not a version of \`${name}\``;
  const meant = /\d+(\.\d+)+/.exec(raw.value)?.[0] ?? "latest";
  const fix = replaceWith(span, `"${meant}"`, `write "${meant}"`, false);
  return error("shell/tool-version", span, message, 'write `"latest"`, or one exact version such as `"3.8"`', fix);
}

function checkModule(name: string, tool: Setting, isModule: boolean, workspace: Workspace): Diagnostic | undefined {
  if (!isModule || projectSettingsOf(workspace)?.get("backend").value !== "nixpkgs") return undefined;
  if (tool.raw?.kind === "set" && tool.entries().every(([option]) => option === "version")) return undefined;
  const message = `\`tools.${name}\` is a haskell.nix module, but the project's backend is nixpkgs`;
  return error("shell/tool-from-nixpkgs", tool.span, message, 'write `"latest"`, a version or a package');
}

function checkWithoutProject(name: string, tool: Setting, isModule: boolean): Diagnostic | undefined {
  if (tool.value === "latest" || (tool.raw?.kind === "set" && tool.entries().length === 0)) return undefined;
  const message = `with no Haskell project \`${name}\` comes from nixpkgs, which ${
    isModule ? "takes no haskell.nix module" : "may not have this version"
  }`;
  return (isModule ? error : warning)("shell/tool-from-nixpkgs", tool.span, message, 'write `"latest"`');
}

function checkServerVersion({ raw, span, certain }: Setting, compilers: readonly string[]): Diagnostic[] {
  const version = raw?.kind === "string" ? parseVersion(raw.value) : undefined;
  if (!version) return [];
  const padded = [...version, 0, 0, 0].slice(0, 4);
  const compared = (bound: string | undefined) => (bound ? compareVersions(padded, parseVersion(bound) ?? []) : 0);
  const found = compilers.flatMap((compiler) => {
    const series = versionOfCompiler(compiler)?.slice(0, 2).join(".") ?? "";
    const { first, last } = languageServerReleases[series] ?? {};
    if (compared(first) >= 0 && compared(last) <= 0) return [];
    const message = `${server} ${version.join(".")} does not support GHC ${series}`;
    const wanted = compared(first) < 0 ? `${first} or later` : `${last} or earlier`;
    const choose = compilers.length > 1 ? "; this file can ask for the argument `compiler`, and choose by it" : "";
    return [warning("shell/language-server-version", span, message, `use ${wanted} for \`${compiler}\`${choose}`)];
  });
  // A version under a condition is probably meant for some of the compilers only.
  return certain || found.length === compilers.length ? found : [];
}

function checkPackageName({ raw, span }: Setting): Diagnostic[] {
  if (raw?.kind !== "string" || raw.value.startsWith("/") || !/^$|[\s,@=<>:#]/.test(raw.value)) return [];
  const words = raw.value.split(/[\s,]+/).filter(Boolean);
  const help =
    words.length > 1 && !/[@=<>:#]/.test(raw.value)
      ? `give each its own quotes: \`${words.map(nixString).join(" ")}\``
      : "write its name as on https://search.nixos.org, where a version is part of the name: `nodejs_22`";
  return [error("shell/package-name", span, `${JSON.stringify(raw.value)} is not the name of a package`, help)];
}

function checkServerSource({ packageName, span }: Setting, shell: ComposedShell, workspace: Workspace): Diagnostic[] {
  if (packageName?.split(".").at(-1) !== server || !usesHaskellNix(workspace)) return [];
  if (shell.name !== undefined && shell.settings.get("withHaskell").value !== true) return [];
  const message = "nixpkgs builds its language server with its own GHC, so it cannot load a haskell.nix project";
  const help = `replace it with \`tools.${server} = "latest";\``;
  return [warning("shell/language-server-from-nixpkgs", span, message, help)];
}
