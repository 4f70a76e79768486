import { error } from "../../diagnostics/diagnostic.ts";
import type { TextFile } from "../disk.ts";
import { emptySettings } from "./cabal-settings.ts";
import { folderOf } from "./glob.ts";
import type { ExtraDep, HaskellProject, Located, StackSettings } from "./model.ts";
import { isUrl, loadPackages, resolveEntry } from "./packages.ts";
import { type Reading, readText } from "./reading.ts";
import { items, member, members, readYamlMap, scalar, scalars, type Yaml, yamlBoolean } from "./yaml-tree.ts";

export function readStackProject(reading: Reading, folder: string, projectFile: string): HaskellProject {
  const file = readText(reading, projectFile);
  const root = file && readYamlMap(reading, file);
  if (!root) reading.complete = false;
  const packageEntries = (file && root ? packageFolders(reading, file, root) : []).map((entry) =>
    resolveEntry(reading, "stack", folderOf(projectFile), { ...entry, conditions: [] }, false),
  );
  const packages = loadPackages(reading, packageEntries, "stack");
  return {
    kind: "stack",
    folder,
    projectFile,
    files: [],
    packages,
    packageEntries,
    cabal: emptySettings(),
    stack: file && readSettings(file, root),
    complete: reading.complete,
    diagnostics: reading.diagnostics,
  };
}

function packageFolders(reading: Reading, file: TextFile, root: Yaml): Located[] {
  const listed = member(root, "packages");
  if (!listed) return [{ value: ".", span: { source: file, start: 0, end: 0 } }];
  if (listed.kind !== "list") {
    const help = "put each folder on a line of its own, after `- `";
    reading.diagnostics.push(error("stack/bad-field", listed.span, "`packages` must be a list", help));
    reading.complete = false;
  }
  return items(listed).flatMap((item) => {
    // Stack 1 also took `location:` entries here, some of them remote.
    if (yamlBoolean(member(item, "extra-dep"))) return [];
    const folder = scalar(member(item, "location") ?? item);
    if (!folder) reading.complete = false;
    return folder ?? [];
  });
}

function readSettings(file: TextFile, root: Yaml | undefined): StackSettings {
  const snapshot = member(root, "snapshot") ?? member(root, "resolver");
  const extraDeps = items(member(root, "extra-deps"));
  return {
    file,
    resolver: scalar(member(snapshot, "url") ?? snapshot),
    compiler: scalar(member(root, "compiler")),
    flags: members(member(root, "flags")).flatMap((pkg) =>
      members(pkg.value).flatMap(({ key, value }) => {
        const enabled = yamlBoolean(value);
        if (enabled === undefined) return [];
        return { value: key.value.toLowerCase(), span: key.span, conditions: [], package: pkg.key.value, enabled };
      }),
    ),
    extraDeps: extraDeps.flatMap((item) => readExtraDep(item) ?? []),
  };
}

function readExtraDep(item: Yaml): ExtraDep | undefined {
  const github = scalar(member(item, "github"));
  const location = github ? { ...github, value: `https://github.com/${github.value}` } : scalar(member(item, "git"));
  if (location) {
    const commit = scalar(member(item, "commit"));
    const subdirs = scalars(member(item, "subdirs"));
    return { kind: "git", span: item.span, location, commit, subdirs, hash: hashComment(item) };
  }
  const written = scalar(member(item, "url") ?? member(item, "archive") ?? member(item, "hackage") ?? item);
  if (!written) return undefined;
  if (isUrl(written.value) || /\.(tar\.gz|tgz|tar|zip)$/.test(written.value)) return { kind: "archive", ...written };
  return { kind: /^[\w-]+-\d[\d.]*(@.*)?$/.test(written.value) ? "hackage" : "local", ...written };
}

/** haskell.nix reads a `# nix-sha256:` comment among an entry's keys or right after them. */
function hashComment({ span }: Yaml): Located | undefined {
  const { source } = span;
  const lines = /[^\r\n]+/g;
  lines.lastIndex = span.start;
  for (let line = lines.exec(source.text); line; line = lines.exec(source.text)) {
    if (line.index >= span.end && !/^\s*(#|$)/.test(line[0])) break;
    const match = /^(\s*# nix-sha256:\s*)(\S+)/.exec(line[0]);
    if (!match) continue;
    const [upToHash, label = "", value = ""] = match;
    return { value, span: { source, start: line.index + label.length, end: line.index + upToHash.length } };
  }
  return undefined;
}
