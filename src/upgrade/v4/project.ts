/** The argument of `mkHaskellProject`. */
import { asOneTerm } from "../../nix/print.ts";
import type { Move } from "../move/move.ts";
import { type Code, constantOf, meaning } from "../old/code.ts";
import { type Field, type Fields, openFields } from "../old/fields.ts";
import { moveSite } from "../settings/docs.ts";
import { isEmpty } from "../settings/shell.ts";
import { isCabalCall, openCabalCall } from "./cabal-call.ts";
import { type Builds, moveCabalProject } from "./cabal-project.ts";
import type { LibraryCall } from "./calls.ts";
import { moveShellArguments } from "./shell.ts";
import { PROJECT } from "./terms.ts";

export interface Project extends Builds {
  readonly hasWindowsJobs: boolean;
  readonly profiledJobs: Field | undefined;
}

/** Whether the call is written plainly enough to become declarative files. It moves nothing. */
export function canLift(move: Move, { argument }: LibraryCall): boolean {
  const fields = openFields(move.old, argument, false);
  const cabal = fields?.get("cabalProject")?.value;
  const shell = fields?.get("shellArgs")?.value;
  const sections = ["readTheDocs", "combinedHaddock"].map((name) => fields?.get(name));
  return (
    !!cabal &&
    isCabalCall(move.old, cabal) &&
    sections.every((section) => !section || section.members) &&
    (!shell || move.old.resolve(shell).expr.kind === "function")
  );
}

export function moveProject(move: Move, { call, argument }: LibraryCall): Project {
  const { old } = move;
  const draft = move.draft("haskell-project");
  old.keepUnlessWhole(call);
  const fields = openFields(old, argument) as Fields;
  move.setHome(call.file, draft);
  const cabal = openCabalCall(old, fields.take("cabalProject")?.value as Code);
  const shellArgs = fields.take("shellArgs")?.value;
  const fn = shellArgs && old.open(shellArgs);
  if (fn) old.give(fn, meaning(PROJECT, "cabalProject"));
  old.claim(call, meaning(PROJECT));

  const windows = fields.take("includeMingwW64HydraJobs");
  const hasWindowsJobs = isOn(windows);
  const builds = moveCabalProject(move, cabal, hasWindowsJobs);
  if (windows?.value && hasWindowsJobs) {
    const targets = '[ "mingwW64" ]';
    const isSure = constantOf(windows.value) === true;
    draft.set(
      ["crossTargets"],
      isSure ? targets : `${draft.need("lib")}.optionals ${asOneTerm(draft.text(windows.value))} ${targets}`,
      windows,
    );
  }
  moveShellArguments(move, fn?.expr.kind === "function" ? { file: fn.file, expr: fn.expr.body } : undefined, builds);
  moveDocumentation(move, fields.take("readTheDocs"), fields.take("combinedHaddock"));
  const profiledJobs = fields.take("includeProfiledHydraJobs");
  if (isOn(profiledJobs)) move.compatLines.set("hasProfiledJobs = false;", "hasProfiledJobs = true;");
  for (const field of fields.rest)
    draft.todo(field, `\`${field.name}\` was never an option of the project; move it or delete it`);
  return { ...builds, hasWindowsJobs, profiledJobs };
}

export function isOn(field: Field | undefined): boolean {
  return field !== undefined && constantOf(field.literal) !== false;
}

function moveDocumentation(move: Move, site: Field | undefined, haddock: Field | undefined): void {
  const [siteFields, haddockFields] = [site?.members, haddock?.members];
  const [hasSite, hasHaddock] = [siteFields, haddockFields].map((fields) => isOn(fields?.get("enable")));
  for (const [field, isUsed] of [
    [site, hasSite],
    [haddock, hasHaddock],
  ] as const) {
    const saysMore = field?.members?.rest.some((one) => one.name !== "enable" && !isEmpty(one));
    if (field && !isUsed && saysMore)
      move
        .draft("haskell-project")
        .keepAsComment(field, "This was turned off. `iog-flake add read-the-docs` sets it up:");
  }
  if (!hasSite && !hasHaddock) return;
  const docs = move.draft("read-the-docs");
  const enable = siteFields?.get("enable")?.value;
  const folder = siteFields?.get("siteFolder");
  const toolchain = siteFields?.get("sphinxToolchain");
  const condition = enable && constantOf(enable) === undefined ? docs.text(enable) : undefined;
  const wrap = (text: string) => (condition ? `if ${condition} then ${text} else null` : text);
  if (hasSite) moveSite(move, folder, { toolchain: toolchain && !isEmpty(toolchain) ? toolchain : undefined, wrap });
  else docs.write(["siteDir"], null);
  if (!hasHaddock) return;
  docs.lift(["haddock", "enable"], haddockFields?.get("enable"));
  const packages = haddockFields?.get("packages");
  if (packages && !isEmpty(packages)) {
    const wrap = (text: string) => `${move.useCompat(docs, "documented")} ${asOneTerm(text)}`;
    docs.lift(["haddock", "packages"], packages, { wrap });
  }
  const prologue = haddockFields?.get("prologue");
  if (prologue && !isEmpty(prologue)) docs.lift(["haddock", "prologue"], prologue);
}
