import type { Language } from "../components/shell/release-names.ts";
import type { TextEdit } from "../diagnostics/diagnostic.ts";
import type { Source } from "../diagnostics/source.ts";
import type { NixFile } from "../nix/ast.ts";
import { appendToList, applyEdits, setAttribute } from "../nix/edit.ts";
import { parseNix } from "../nix/parse.ts";
import { nixKey, nixString, printNix } from "../nix/print.ts";
import type { Setting } from "../options/setting.ts";
import type { Release } from "./release.ts";

type Edit = (file: NixFile) => TextEdit[] | undefined;

function printRelease({ version, url, hash, dependencies, buildDependencies, buildScript }: Release): string {
  const unlessEmpty = (names: readonly string[] | undefined) => (names?.length ? names : undefined);
  return printNix({
    version,
    url,
    hash,
    dependencies: unlessEmpty(dependencies),
    buildDependencies: unlessEmpty(buildDependencies),
    buildScript,
  });
}

/** The lines to paste into a file that cannot be edited. */
export function printBinding({ option, index }: Language, release: Release): string {
  return `${option}.${index}.${nixKey(release.name)} = ${printRelease(release)};`;
}

/** The file's text with a new release in it, or undefined when it is not plain enough to edit. */
export function withNewRelease(source: Source, { option, index }: Language, release: Release): string | undefined {
  return edited(source, [(file) => setAttribute(file, [option, index, release.name], printRelease(release))]);
}

/** The same for a release that the file has already. What else the user wrote in it stays. */
export function withUpdatedRelease(
  source: Source,
  language: Language,
  [name, current]: readonly [string, Setting],
  release: Release,
): string | undefined {
  const path = [language.option, language.index, name];
  const edits: Edit[] = [];
  for (const field of ["version", "url", "hash", "buildScript"] as const) {
    const value = release[field];
    if (value === undefined || value === current.get(field).value) continue;
    edits.push((file) => setAttribute(file, [...path, field], nixString(value)));
  }
  for (const field of ["dependencies", "buildDependencies"] as const) {
    const items = current.get(field).items();
    const present = items.map((item) => language.normalise(item.packageName?.split(".").at(-1) ?? ""));
    const written = items.map(({ value }) => language.normalise(String(value)));
    for (const needed of release[field] ?? []) {
      if ([...present, ...written].includes(language.normalise(needed))) continue;
      edits.push((file) => appendToList(file, [...path, field], nixString(needed)));
    }
  }
  return edited(source, edits);
}

function edited({ path, text: original }: Source, edits: readonly Edit[]): string | undefined {
  let text = original;
  for (const edit of edits) {
    const { file } = parseNix({ path, text });
    const changes = file && edit(file);
    if (!changes) return undefined;
    text = applyEdits(text, changes);
  }
  return parseNix({ path, text }).diagnostics.length === 0 ? text : undefined;
}
