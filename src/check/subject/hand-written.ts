import { definitionsIn } from "../../components/haskell-project/raw-modules.ts";
import type { Workspace } from "../../components/workspace.ts";
import { textOf, wholeFile } from "../../diagnostics/source.ts";
import type { Expr, NixFile } from "../../nix/ast.ts";
import { walk } from "../../nix/syntax/walk.ts";
import type { Value } from "../../nix/value.ts";
import { Setting } from "../../options/setting.ts";
import { folderOf, joinPath } from "../../project/haskell/glob.ts";
import { readHaskellProject } from "../../project/haskell/read.ts";
import type { Detected } from "../../project/iogx.ts";
import { companionsOf, definitionsOf, type HaskellNixBuild } from "./builds.ts";
import { moduleAt } from "./module-at.ts";
import { iogxProjectFiles, namesOf } from "./nix-files.ts";
import type { Pins } from "./pins.ts";
import { projectTextOf } from "./project-text.ts";

/** From this day on, haskell.nix reads cabal.project.freeze and cabal.project.local only when it is handed them. */
export const COMPANIONS_UNREAD_SINCE = "2026-05-23T23:30:28Z";

/** A call of one of haskell.nix's project functions. */
interface Call {
  readonly tool: "cabal" | "stack" | "either";
  readonly definitions: readonly Setting[];
  /** Arguments that something other than the call may give. */
  isOpen(name: string): boolean;
  readonly folder?: string;
}

const tools: Readonly<Record<string, Call["tool"]>> = { cabalProject: "cabal", stackProject: "stack" };

/** The projects that a hand-written flake builds with haskell.nix, as far as its Nix files tell. */
export function handWrittenBuilds(
  workspace: Workspace,
  files: readonly NixFile[],
  iogx: Detected | undefined,
  pins: Pins,
): HaskellNixBuild[] {
  const calls = [...callsIn(workspace, files), ...(iogx ? callOfIogx(workspace, files, iogx) : [])];
  if (calls.length > 0 || iogx?.input || !pins.haskellNix) {
    return calls.flatMap((call) => buildOf(workspace, call, pins) ?? []);
  }
  // The call may be behind another name, or in another flake, which would most likely supply the sources.
  const isOpen = (name: string) => name === "inputMap" || files.some(({ source }) => source.text.includes(`${name} `));
  const guessed = buildOf(workspace, { tool: "either", definitions: [], isOpen, folder: "." }, pins);
  return guessed ? [{ ...guessed, isGuess: true }] : [];
}

function callsIn({ disk }: Workspace, files: readonly NixFile[]): Call[] {
  const found: { file: NixFile; module: Expr; tool: Call["tool"]; isHix: boolean }[] = [];
  const appended: string[] = [];
  for (const file of files.filter(({ source }) => /[pP]roject|appendModule/.test(source.text))) {
    walk(file.root, (expr) => {
      if (expr.kind !== "apply") return;
      const [owner, last = ""] = ["", "", ...namesOf(expr.callee)].slice(-2);
      const name = last.replace(/'$/, "");
      if (name === "appendModule") appended.push(file.source.text.slice(expr.argument.start, expr.argument.end));
      const tool = name === "project" ? "either" : Object.hasOwn(tools, name) ? tools[name] : undefined;
      const isUpstream = owner === "haskell-nix" || owner === "hix" || (tool !== "either" && owner === "");
      if (tool && isUpstream) found.push({ file, module: expr.argument, tool, isHix: owner === "hix" });
    });
  }
  return found.map(({ file, module, tool, isHix }) => ({
    tool,
    definitions: moduleAt(disk, file, module).flatMap((one) => definitionsIn(one)),
    // hix adds the arguments in nix/hix.nix.
    isOpen: (name) =>
      [...appended, (isHix && disk.text("nix/hix.nix")?.text) || ""].some((text) => text.includes(name)),
  }));
}

/** Versions 2 and 3 of iogx made the call themselves, for the whole repository and with an `inputMap` of their own. */
function callOfIogx({ disk }: Workspace, files: readonly NixFile[], { generation }: Detected): Call[] {
  const path = iogxProjectFiles[generation];
  if (path === undefined || (generation === "iogx-v3" && !disk.kind("nix/haskell.nix"))) return [];
  const file = files.find(({ source }) => source.path === path);
  const definitions = file ? moduleAt(disk, file, file.root).flatMap((one) => definitionsIn(one)) : [];
  return [{ tool: "cabal", definitions, isOpen: (name) => name === "inputMap", folder: "." }];
}

function buildOf(workspace: Workspace, call: Call, pins: Pins): HaskellNixBuild | undefined {
  const argument = (name: string) => {
    const given = definitionsOf(call.definitions, name);
    const span = wholeFile("flake.nix");
    const undecided = new Setting({ type: { kind: "any" } }, [{ kind: "unknown", span }], span, false);
    return call.isOpen(name) ? [...given, undecided] : given;
  };
  const [src, another] = definitionsOf(call.definitions, "src");
  const folder = call.folder ?? (src?.raw && !another ? folderOfSource(src.raw) : undefined);
  if (folder === undefined || /^(\/|\.\.)/.test(folder) || argument("cabalProject").length > 0) return undefined;

  const [named] = ["cabalProjectFileName", "stackYaml", "projectFileName"].flatMap(argument);
  if (named && typeof named.value !== "string") return undefined;
  const usual = { cabal: "cabal.project", stack: "stack.yaml", either: undefined }[call.tool];
  const project = readHaskellProject(workspace.disk, folder, (named?.value as string | undefined) ?? usual);
  if (!project) return undefined;

  const companions = pins.haskellNixIsBefore(COMPANIONS_UNREAD_SINCE) ? companionsOf(workspace, project) : [];
  return {
    backend: "haskell.nix",
    project,
    text: projectTextOf(workspace.disk, project, companions, argument),
    argument,
    cardano: false,
    copied: src?.raw?.kind === "path" ? folder : undefined,
  };
}

/** The folder behind `./.`, `inputs.self` or a filter such as `cleanGit { src = ./.; }`. */
function folderOfSource(src: Value): string | undefined {
  if (src.kind === "path") return src.value;
  if (src.kind !== "unknown") return undefined;
  // Version 1 of iogx gave the repository as `flakeopts.repoRoot`.
  if (/^((inputs\.)?self(\.outPath)?|flakeopts\.repoRoot)$/.test(src.reference?.join(".") ?? "")) return ".";
  const text = textOf(src.span);
  const isFilter = /^[\w.'-]*\b(cleanGit|cleanSource|cleanSourceWith|gitignoreSource)\s/.test(text);
  const [path, another] = text.match(/(?<![\w./"])\.\.?\/[\w./+-]+/g) ?? [];
  if (!isFilter || path === undefined || another !== undefined || text.includes("subDir")) return undefined;
  return joinPath(folderOf(src.span.source.path), path);
}
