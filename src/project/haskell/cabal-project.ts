import { error, warning } from "../../diagnostics/diagnostic.ts";
import { nearest } from "../../diagnostics/nearest.ts";
import { addSetting, addStanza, emptySettings } from "./cabal-settings.ts";
import { badCondition, walkBranches } from "./condition.ts";
import { MAX_NESTING, parseFields } from "./fields.ts";
import { baseName, folderOf, joinPath } from "./glob.ts";
import type { Condition, Field, FieldFile, HaskellProject, PackageEntry } from "./model.ts";
import { isElsewhere, loadPackages, resolveEntry } from "./packages.ts";
import { type Reading, readText } from "./reading.ts";
import { fieldValue, unquoted, words } from "./values.ts";

const MAX_IMPORTS = 10_000;

type Conditions = readonly Condition[];

export function readCabalProject(reading: Reading, folder: string, projectFile: string): HaskellProject {
  const { disk, diagnostics } = reading;
  const settings = emptySettings();
  const files = new Map<string, FieldFile | undefined>();
  const packageEntries: PackageEntry[] = [];
  /** The tests under which each file was last gone through: a second import under the same ones adds nothing. */
  const visited = new Map<string, Conditions>();
  let namesOtherPackages = false;
  let importsStopped = false;

  const parsed = (path: string): FieldFile | undefined => {
    if (files.has(path)) return files.get(path);
    const file = readText(reading, path);
    const result = file && parseFields(file);
    if (result?.problem) {
      diagnostics.push(result.problem);
      reading.complete = false;
    }
    files.set(path, file && result && { file, entries: result.entries });
    return files.get(path);
  };

  const addPackages = (field: Field, conditions: Conditions): void => {
    const optional = field.name === "optional-packages";
    const { text } = field.valueSpan.source;
    let commentEnd = -1;
    for (const word of words(fieldValue(field))) {
      // Cabal stumbles over each word of a comment after a value. One report is enough.
      if (word.span.start < commentEnd) continue;
      if (word.value.startsWith("--")) commentEnd = word.span.start + text.slice(word.span.start).search(/[\r\n]|$/);
      packageEntries.push(resolveEntry(reading, "cabal", folder, { ...word, conditions }, optional));
    }
  };

  const follow = (field: Field, conditions: Conditions, chain: readonly string[]): void => {
    const value = unquoted(fieldValue(field).value.trim());
    const span = value ? field.valueSpan : field.span;
    const path = isElsewhere(value) ? undefined : importedPath(reading, folder, span.source.path, value);
    settings.imports.push({ value, span, conditions, path });
    if (path === undefined || importsStopped) {
      reading.complete = false;
    } else if (chain.includes(path)) {
      const circle = [...chain.slice(chain.indexOf(path)), path].join(" -> ");
      const message = `project files import each other in a circle: ${circle}`;
      diagnostics.push(error("cabal/import-cycle", span, message, "remove one of these imports"));
    } else if (disk.read(path).kind === "missing" || value === "") {
      const closest = nearest(baseName(path), disk.list(folderOf(path)));
      const help = closest ? `the closest name there is \`${closest}\`` : "correct the path, or remove the import";
      diagnostics.push(error("cabal/missing-import", span, `the imported file \`${value}\` does not exist`, help));
      reading.complete = false;
    } else if (chain.length + conditions.length > MAX_NESTING || settings.imports.length > MAX_IMPORTS) {
      const message = `imports nest more than ${MAX_NESTING} deep, or there are more than ${MAX_IMPORTS} of them`;
      diagnostics.push(error("cabal/too-deep", span, message, "look for a symlink that leads back to its own folder"));
      reading.complete = false;
      importsStopped = true;
    } else if (visited.get(path) !== conditions) {
      include(path, conditions, chain);
    }
  };

  const include = (path: string, outer: Conditions, importers: readonly string[]): void => {
    visited.set(path, outer);
    walkBranches(
      parsed(path)?.entries ?? [],
      outer,
      (entry, conditions) => {
        if (entry.kind === "section") addStanza(settings, entry, conditions);
        else if (entry.name === "import") follow(entry, conditions, [...importers, path]);
        else if (entry.name === "packages" || entry.name === "optional-packages") addPackages(entry, conditions);
        else if (entry.name === "extra-packages") namesOtherPackages = true;
        else addSetting(settings, entry, conditions);
      },
      (condition, test) => {
        if (condition.kind === "unknown") diagnostics.push(badCondition(test));
      },
    );
  };

  include(projectFile, [], []);
  const root = files.get(projectFile);
  const listsNothing = packageEntries.length === 0 && settings.sourceRepositories.length === 0 && !namesOtherPackages;
  if (root && reading.complete && listsNothing) {
    const span = { source: root.file, start: 0, end: 0 };
    const help = "add a line such as `packages: .`";
    diagnostics.push(warning("cabal/no-packages", span, "this project lists no packages", help));
  }
  const packages = loadPackages(reading, packageEntries, "cabal");
  return {
    kind: "cabal",
    folder,
    projectFile,
    files: Array.from(files.values()).filter((file) => file !== undefined),
    packages,
    packageEntries,
    cabal: settings,
    stack: undefined,
    complete: reading.complete,
    diagnostics,
  };
}

/** Cabal 3.12 looks beside the importing file. Older ones look in the project's folder. */
function importedPath({ disk }: Reading, folder: string, importer: string, written: string): string {
  const beside = joinPath(folderOf(importer), written.replaceAll("\\", "/"));
  const inProject = joinPath(folder, written);
  return disk.kind(beside) === undefined && disk.kind(inProject) === "file" ? inProject : beside;
}
