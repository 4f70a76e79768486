import { join } from "node:path";
// Not `cosmiconfigSync`: that first loads cosmiconfig's own configuration from the working folder, and so runs any
// `.config/config.js` that it finds there. The class behind it does only what its options say.
import { ExplorerSync } from "cosmiconfig/dist/ExplorerSync.js";
import { type Diagnostic, error, warning } from "../diagnostics/diagnostic.ts";
import { listed, nearest } from "../diagnostics/nearest.ts";
import { type Span, textOf, wholeFile } from "../diagnostics/source.ts";
import type { Disk } from "./disk.ts";
import { append } from "./haskell/component.ts";
import { isRecord, type Outline, outlineAt, parseJson } from "./json-outline.ts";
import { errorCode } from "./open-disk.ts";
import { parseSettingsDocument } from "./settings-document.ts";
import { DEFAULT_SETTINGS, type Settings, validateSettings } from "./settings-schema.ts";

export { DEFAULT_SETTINGS, type RuleLevel, type Settings } from "./settings-schema.ts";

export interface SettingsResult {
  /** Always usable: whatever is missing or faulty has its default. */
  readonly settings: Settings;
  readonly diagnostics: readonly Diagnostic[];
  /** Where a key, such as `["files", "shell"]`, or its value is written. */
  spanOf(keyPath: readonly string[], part?: "key" | "value"): Span;
}

const TOOL = "iog-flake";
const PACKAGE_FILE = "package.json";
const SETTINGS_FILES = [".iog-flakerc.json", ".iog-flakerc.yaml", ".iog-flakerc.yml"] as const;

export function readSettings(disk: Disk): SettingsResult {
  const names = disk.list(".");
  // Asked of `kind`, not of the listing, since the file system may ignore letter case.
  const places: string[] = SETTINGS_FILES.filter((name) => disk.kind(name) !== undefined);
  if (names.includes(PACKAGE_FILE) && packageHasSettings(disk)) places.push(PACKAGE_FILE);
  const diagnostics = [...names.flatMap(strayFile), ...surplusFiles(places)];

  const [path] = places;
  const result = path === undefined ? undefined : disk.read(path);
  if (result?.kind !== "text") {
    if (result?.kind === "unreadable") diagnostics.push(result.problem);
    return { settings: DEFAULT_SETTINGS, diagnostics, spanOf: () => wholeFile(path ?? SETTINGS_FILES[0]) };
  }

  const document = parseSettingsDocument(result.file);
  const inPackage = path === PACKAGE_FILE;
  const outline = outlineAt(document.outline, inPackage ? [TOOL] : []);
  const spanOf: SettingsResult["spanOf"] = (keyPath, part = "key") => {
    const found = outlineAt(outline, keyPath);
    return found[part] ?? found.value;
  };
  // The rest of a package.json is npm's business.
  const isOurs = ({ span }: Diagnostic) => span.start >= outline.value.start && span.end <= outline.value.end;
  append(diagnostics, inPackage ? document.problems.filter(isOurs) : document.problems);

  const own = inPackage && isRecord(document.value) ? document.value[TOOL] : document.value;
  if (own === undefined) return { settings: DEFAULT_SETTINGS, diagnostics, spanOf };
  if (result.file.encoding === "latin-1") append(diagnostics, guessedPaths(outline));
  if (isRecord(own) && Object.hasOwn(own, "$import")) {
    // Cosmiconfig would follow it to any file on the computer.
    delete own.$import;
    diagnostics.push(
      error("settings/import", spanOf(["$import"]), "`$import` is not supported", "copy the settings here"),
    );
  }
  const validated = validateSettings(load(join(disk.root, result.file.path), document.value) ?? own, outline);
  return { settings: validated.settings, diagnostics: diagnostics.concat(validated.diagnostics), spanOf };
}

/**
 * Has cosmiconfig pick the settings out of a file. Its loaders are given the data already parsed, because theirs know
 * neither UTF-16 nor where a key is. Undefined for a file that so far exists only in an editor.
 */
function load(path: string, data: unknown): unknown {
  const explorer = new ExplorerSync({
    moduleName: TOOL,
    searchPlaces: [...SETTINGS_FILES, PACKAGE_FILE],
    loaders: { ".json": () => data, ".yaml": () => data, ".yml": () => data },
    searchStrategy: "none",
    metaConfigFilePath: null,
    ignoreEmptySearchPlaces: false,
    mergeImportArrays: false,
    mergeSearchPlaces: false,
    cache: false,
    transform: (result) => result,
  });
  try {
    return explorer.load(path)?.config;
  } catch (cause) {
    if (errorCode(cause) === "ENOENT") return undefined;
    throw cause;
  }
}

function packageHasSettings(disk: Disk): boolean {
  const text = disk.text(PACKAGE_FILE)?.text;
  if (!text?.includes(`"${TOOL}"`)) return false;
  const json = parseJson(text);
  // A broken package.json is ours to report only when it seems to hold our settings.
  if (json === undefined) return /"iog-flake"\s*:\s*\{/.test(text);
  return isRecord(json) && Object.hasOwn(json, TOOL);
}

/** A file that is not UTF-8 does not say which code page it is in, and a wrong guess would name another path. */
function guessedPaths({ children }: Outline): Diagnostic[] {
  const paths = [children.get("folder"), ...(children.get("files")?.children.values() ?? [])];
  return paths.flatMap((path) => {
    if (!path || !/[^ -~\s]/.test(textOf(path.value))) return [];
    const message = "the file is not UTF-8, so this path was read as Latin-1 and may be wrong";
    return [warning("settings/encoding", path.value, message, "save the file as UTF-8")];
  });
}

function surplusFiles([used, ...others]: readonly string[]): Diagnostic[] {
  return others.map((path) =>
    error(
      "settings/several-files",
      wholeFile(path),
      `both \`${used}\` and \`${path}\` hold settings, and only the first is read`,
      "keep the settings in one of them",
    ),
  );
}

/** A file that was surely meant as settings: misspelt, in another format, or code. */
function strayFile(name: string): Diagnostic[] {
  if (!name.toLowerCase().startsWith("iog", name[0] === "." ? 1 : 0) || SETTINGS_FILES.some((known) => known === name))
    return [];
  if (/(?:~|\.(?:bak|orig|sw.))$/.test(name)) return [];
  const closest = nearest(name, SETTINGS_FILES, 2);
  if (!closest && !/^\.?iog-flake(?:rc|\.config)(?:\.\w+)?$/i.test(name)) return [];
  const help = /\.[cm]?[jt]s$/.test(name)
    ? `settings are data, never code: write them in \`${SETTINGS_FILES[0]}\``
    : `rename it to ${listed(closest ? [closest] : SETTINGS_FILES.slice(0, 2), "or")}`;
  return [warning("settings/unread-file", wholeFile(name), `\`${name}\` is not read as settings`, help)];
}
