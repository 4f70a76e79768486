import { type Diagnostic, error, warning } from "../../../diagnostics/diagnostic.ts";
import { listed } from "../../../diagnostics/nearest.ts";
import type { Span } from "../../../diagnostics/source.ts";
import type { Setting } from "../../../options/setting.ts";
import { baseName } from "../../../project/haskell/glob.ts";
import type { Workspace } from "../../workspace.ts";
import { executablesOf, haskellOf } from "../facts.ts";
import type { ProjectSettings } from "../schema.ts";

/** What every flake with a Haskell project gets for `executables.<name>`, so that adding one needs no `generate`. */
export const executableSkeletons = ["haskell-project/executables.nix"];

/** `installManPage` takes the folder from the ending, so `hello.md` would land in `manmd`. executables.nix has the same test. */
const manPageName = /.\.([0-9][a-z0-9]*|n)(\.gz)?$/;

const builtOnOptparse = /optparse|^(turtle|iris|tasty|criterion)$/;

/** The rules about what `executables.<name>` holds. Whether the name is an executable is checked in ../rules.ts. */
export function checkExecutables(settings: ProjectSettings, workspace: Workspace): Diagnostic[] {
  return settings
    .get("executables")
    .entries()
    .flatMap(([key, executable]) => {
      const pages: Setting[] = executable.get("manPages").items();
      const completions: Setting = executable.get("completions");
      const scripts = completions.entries().flatMap(([, script]) => script.branches());
      return [
        ...checkShadowed(key, settings, workspace),
        ...checkPageNames(key.slice(key.lastIndexOf(":") + 1), pages),
        ...[...pages, ...scripts].flatMap((source) => checkSource(source, workspace)),
        ...(completions.value === "optparse-applicative" ? checkPreset(key, completions.span, workspace) : []),
      ];
    });
}

/** An entry by `package:exe:name` replaces the one by the bare name. */
function checkShadowed(key: string, settings: ProjectSettings, workspace: Workspace): Diagnostic[] {
  const entries = settings.get("executables");
  const ids = executablesOf(workspace).all.flatMap(({ id, name }) => (name === key ? [id] : []));
  if (ids.length === 0 || !ids.every((id) => entries.get(id).given && entries.get(id).certain)) return [];
  const message = `these settings are not used, because ${listed(ids)} ${ids.length > 1 ? "have their" : "has its"} own`;
  return [warning("executables/shadowed", entries.get(key).key, message, "put them all under one of the names")];
}

function fileNameOf(page: Setting, executable: string): { name: string; span: Span } | undefined {
  if (typeof page.value === "string") return { name: baseName(page.value), span: page.span };
  const name = page.get("name");
  if (page.raw?.kind !== "set" || !name.decided) return undefined;
  return typeof name.value === "string"
    ? { name: name.value, span: name.span }
    : { name: `${executable}.1`, span: page.span };
}

function checkPageNames(executable: string, pages: readonly Setting[]): Diagnostic[] {
  const installed = new Set<string>();
  return pages.flatMap((page) => {
    const file = fileNameOf(page, executable);
    if (!file) return [];
    const { name, span } = file;
    if (!manPageName.test(name)) {
      const help = /\.(md|rst|adoc|scd)$/.test(name)
        ? "man reads roff: convert the file with a `command`, such as pandoc"
        : `end its name with the section, as in \`${executable}.1\``;
      return [error("executables/man-page-section", span, `the man page \`${name}\` has no section`, help)];
    }
    if (!page.certain) return [];
    if (installed.has(name)) {
      const message = `this man page would replace an earlier one named \`${name}\``;
      return [error("executables/duplicate-man-page", span, message, "give one of them another name")];
    }
    installed.add(name);
    return [];
  });
}

/** A path that is missing or untracked is reported with all the others, by src/check/paths.ts. */
function checkSource(source: Setting, { disk }: Workspace): Diagnostic[] {
  const { value: path, span } = source;
  if (typeof path !== "string") {
    const command = source.get("command");
    if (typeof command.value !== "string" || command.value.trim() !== "") return [];
    return [error("executables/empty", command.span, "this command is empty", "write bash that prints the file")];
  }
  if (path.startsWith("/")) return [];
  if (disk.kind(path) === "folder") {
    return [error("executables/not-a-file", span, `${path} is a folder`, "name a file in it")];
  }
  // A compressed man page is not text, and that is no fault.
  const read = disk.read(path);
  if (path.endsWith(".gz") && read.kind === "unreadable" && read.problem.code === "files/not-text") return [];
  if (disk.text(path)?.text.trim() !== "") return [];
  return [error("executables/empty", span, `${path} is empty`, "write the file, or remove it from here")];
}

function checkPreset(key: string, span: Span, workspace: Workspace): Diagnostic[] {
  const executable = executablesOf(workspace).all.find(({ id, name }) => id === key || name === key);
  if (!executable || !haskellOf(workspace)?.complete) return [];
  // The parser often lives in a library, so every local package counts.
  const hasParser = haskellOf(workspace)?.packages.some(({ components }) =>
    components.some(({ details }) => details.buildDepends.some(({ value }) => builtOnOptparse.test(value))),
  );
  if (hasParser) return [];
  const message = `no package of the project depends on optparse-applicative, so \`${executable.name}\` may not print completions`;
  return [warning("executables/no-optparse", span, message, "give a file or a command for each shell instead")];
}
