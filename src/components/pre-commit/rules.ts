import { type Diagnostic, error, replaceWith, warning } from "../../diagnostics/diagnostic.ts";
import { nearest, suggestion } from "../../diagnostics/nearest.ts";
import { wholeFile } from "../../diagnostics/source.ts";
import type { Setting } from "../../options/setting.ts";
import { resolveInput } from "../../project/lock.ts";
import { shellFile } from "../shell/parts.ts";
import type { Workspace } from "../workspace.ts";
import { builtInHooks, HOOKS_KNOWN_AT, removedFromNixpkgs, successors } from "./hooks.ts";
import type { PreCommitSettings } from "./schema.ts";

type Settings = Setting<PreCommitSettings>;
type Hook = Setting<PreCommitSettings["hooks"][string]>;

export const CONFIG_FILE = ".pre-commit-config.yaml";

export function checkHooks(settings: Settings, workspace: Workspace): Diagnostic[] {
  const hooks = settings
    .get("hooks")
    .entries()
    .filter(([, hook]) => hook.get("enable").value !== false);
  return [
    ...hooks.flatMap(([name, hook]) => [
      ...checkName(name, hook, workspace),
      ...checkProgram(name, hook, workspace),
      ...checkPriority(hook, settings),
      ...checkPatterns([...hook.get("files").branches(), ...hook.get("excludes").items()]),
    ]),
    ...checkPatterns(settings.get("excludes").items()),
    ...checkOrder(settings.get("hooks")),
    ...checkConfigFile(workspace),
  ];
}

function lockedAt({ lock }: Workspace, ...input: string[]): number | undefined {
  const time = lock && resolveInput(lock, input)?.node.locked?.lastModified;
  return typeof time === "number" ? time : undefined;
}

function checkName(name: string, hook: Hook, workspace: Workspace): Diagnostic[] {
  const known = builtInHooks();
  const entry = hook.get("entry");
  if (known.includes(name) || entry.given || !entry.decided) return [];

  const closest = successors.get(name) ?? nearest(name, known, name.length > 5 ? 2 : 1);
  const pinned = lockedAt(workspace, "git-hooks");
  const isFork = !/^github:cachix\//.test(workspace.inputs["git-hooks"]?.url ?? "");
  // With no pin yet, Nix takes a revision newer than the table. A near miss is still no new hook.
  const isSure = !isFork && (pinned === undefined ? closest !== undefined : pinned <= HOOKS_KNOWN_AT);
  const report = isSure && hook.get("enable").decided ? error : warning;
  const message = `\`${name}\` is not a built-in hook, and it has no \`entry\``;
  if (!closest) return [report("pre-commit/unknown-hook", hook.key, message, "give its command as `entry`")];
  const help = `${successors.has(name) ? "use" : "the closest hook is"} \`${closest}\`; a hook of your own needs an \`entry\``;
  const fix = replaceWith(hook.key, closest, `write \`${closest}\``, false);
  return [report("pre-commit/unknown-hook", hook.key, message, help, fix)];
}

function checkProgram(name: string, hook: Hook, workspace: Workspace): Diagnostic[] {
  const removal = removedFromNixpkgs.get(name);
  const [program, entry] = [hook.get("package"), hook.get("entry")];
  if (!removal || program.given || entry.given || !program.decided) return [];
  if ((lockedAt(workspace, "git-hooks", "nixpkgs") ?? Infinity) < Date.parse(removal.on) / 1000) return [];
  if (workspace.settingsOf(shellFile)?.get("tools").get(name).given) return [];
  return [warning("pre-commit/retired-hook", hook.key, `nixpkgs no longer has ${name}`, removal.help)];
}

function checkPriority(hook: Hook, settings: Settings): Diagnostic[] {
  const [priority, runner] = [hook.get("priority"), settings.get("package")];
  const isPreCommit = runner.given ? runner.packageName === "pre-commit" : runner.decided;
  if (priority.value === undefined || !isPreCommit) return [];
  const help = 'order the hooks with `before` and `after`, or set `package = "prek";`';
  return [error("pre-commit/needs-prek", priority.key, "pre-commit has no `priority`: only prek does", help)];
}

/** The usual slip is a glob, and Python refuses a repeat of nothing or of a repeat. */
function checkPatterns(patterns: readonly Setting<string | undefined>[]): Diagnostic[] {
  return patterns.flatMap(({ value, span }) => {
    if (value === undefined || value.includes("(?x)")) return [];
    const bare = value.replace(/\\.|\[\^?\]?(?:\\.|[^\]\\])*\]/gs, "x");
    if (!/(^|[|(*])\*/.test(bare)) return [];
    const help = 'write a regular expression, not a glob: `"\\\\.hs$"` for `*.hs`, `"^vendor/"` for `vendor/**`';
    return [error("pre-commit/bad-pattern", span, `\`${value}\` is not a regular expression`, help)];
  });
}

/** git-hooks.nix ignores a name in `before` or `after` that is no hook's. */
function checkOrder(hooks: Setting<PreCommitSettings["hooks"]>): Diagnostic[] {
  const entries = hooks.entries();
  if (!hooks.complete || entries.some(([, hook]) => !hook.get("id").decided)) return [];
  const ids = entries.map(([name, hook]) => hook.get("id").value ?? name);
  return entries
    .flatMap(([, hook]) => [...hook.get("before").items(), ...hook.get("after").items()])
    .flatMap(({ value, span }) => {
      if (value === undefined || ids.includes(value)) return [];
      const message = `\`${value}\` is not one of the hooks here, so this orders nothing`;
      return [warning("pre-commit/unknown-order", span, message, suggestion(value, ids, "hook"))];
    });
}

function checkConfigFile({ disk, git }: Workspace): Diagnostic[] {
  if (git?.prefix) return [];
  const place = wholeFile(CONFIG_FILE);
  if (disk.link(CONFIG_FILE) === undefined && disk.kind(CONFIG_FILE)) {
    const message = "the shell will not install the hooks while this file is here";
    return [warning("pre-commit/config-file", place, message, "move its hooks into pre-commit.nix, and delete it")];
  }
  if (!git?.tracks(CONFIG_FILE)) return [];
  const help = `run \`git rm --cached ${CONFIG_FILE}\`, and add it to .gitignore`;
  return [warning("pre-commit/config-file", place, "git tracks this link into one computer's Nix store", help)];
}
