import { composeShells, type Part, shellFile } from "../components/shell/parts.ts";
import { type Language, perl, python } from "../components/shell/release-names.ts";
import { hasErrors, Refusal } from "../diagnostics/diagnostic.ts";
import type { Plan } from "../files/plan.ts";
import { planGenerated } from "../generate/plan.ts";
import { openDisk } from "../project/open-disk.ts";
import { requireAdopted } from "../workspace/adopted.ts";
import { type OpenWorkspace, openWorkspace } from "../workspace/open.ts";
import { lookUpCpan } from "./cpan.ts";
import { printBinding, withNewRelease, withUpdatedRelease } from "./edit.ts";
import { lookUpPypi } from "./pypi.ts";
import { type IndexName, type Release, refusal, type Wanted } from "./release.ts";

export const indexes = {
  pypi: { title: "PyPI", address: "https://pypi.org", variable: "IOG_FLAKE_PYPI_URL", language: python },
  cpan: { title: "MetaCPAN", address: "https://fastapi.metacpan.org", variable: "IOG_FLAKE_CPAN_URL", language: perl },
} as const;

export const DEFAULT_SECONDS = 30;

/** The version of nixpkgs' `python3`. */
const USUAL_PYTHON = "3.13";

export interface ReleasePlan {
  readonly release: Release;
  /** The file that holds it. */
  readonly path: string;
  readonly plan: Plan;
  readonly outcome: "added" | "updated" | "unchanged";
}

/** Looks a release up, and works out the edit that puts it in the shell. Nothing is written. */
export async function planRelease(
  workspace: OpenWorkspace,
  index: IndexName,
  wanted: Wanted,
  { address, seconds }: { readonly address: string; readonly seconds: number },
): Promise<ReleasePlan> {
  const { title, language } = indexes[index];
  const file = workspace.pathOf("shell");
  requireAdopted(workspace);
  const hasFile = workspace.hasFile("shell");
  if (!hasFile && !workspace.disk.kind("flake.nix")) {
    throw refusal("release/no-project", file, "there is no shell to add it to", "make one with `iog-flake init`");
  }
  const parts = hasFile ? readParts(workspace, file) : [];

  const service = { title, address, seconds, file, deadline: AbortSignal.timeout(Math.ceil(seconds * 1000)) };
  const interpreter = parts.map(({ contents }) => contents.get("python").get("package").packageName).find(Boolean);
  const minor = /^python3(\d+)/.exec(interpreter ?? "")?.[1];
  const release = await (index === "pypi"
    ? lookUpPypi(wanted, service, minor ? `3.${minor}` : USUAL_PYTHON)
    : lookUpCpan(wanted, service));

  // A release that an imported file has already is updated there.
  const [existing] = parts.flatMap(({ path, contents }) =>
    language
      .releasesOf(contents)
      .filter(([name]) => language.normalise(name) === language.normalise(release.name))
      .map((entry) => ({ path, entry })),
  );
  const path = existing?.path ?? file;
  const source = workspace.disk.text(path) ?? { path, text: "{ }\n" };
  const text = existing
    ? withUpdatedRelease(source, language, existing.entry, release)
    : withNewRelease(source, language, release);
  if (text === undefined) {
    const message = `${path} computes \`${language.option}\` or its whole result, so it cannot be edited safely`;
    throw refusal("release/cannot-edit", path, message, `add this yourself:\n${printBinding(language, release)}`);
  }
  const notes = [...release.notes, ...notesOn(parts, language, path)];
  const result = { release: { ...release, notes }, path };
  if (text === source.text) return { ...result, plan: [], outcome: "unchanged" };
  // A new file turns the component on, which flake.nix has to know.
  const generated = hasFile ? [] : planGenerated(openWorkspace(openDisk(workspace.disk.root, new Map([[path, text]]))));
  return { ...result, plan: [{ kind: "write", path, text }, ...generated], outcome: existing ? "updated" : "added" };
}

function notesOn(parts: readonly Part[], { option }: Language, path: string): string[] {
  const contents = parts.find((part) => part.path === path)?.contents;
  const isOff = contents?.get(option).get("enable").value === false;
  return isOff ? [`it will not be in the shell while \`${option}.enable\` is false`] : [];
}

function readParts(workspace: OpenWorkspace, file: string): readonly Part[] {
  const [own] = composeShells(workspace.readSettings(shellFile, file).settings, workspace);
  const parts = own?.parts ?? [];
  const problems = workspace.read.diagnostics.filter(
    ({ code, span }) => parts.some(({ path }) => path === span.source.path) && !code.startsWith("eval"),
  );
  // A file that is not UTF-8 only draws a warning, but writing it back would change its bytes.
  if (hasErrors(problems) || problems.some(({ code }) => code === "syntax/encoding")) throw new Refusal(...problems);
  return parts;
}
