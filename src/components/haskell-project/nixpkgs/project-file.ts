/** What the project file asks for and nixpkgs does not do. What it does is in skeletons/…/nixpkgs/project-file.nix. */
import { type Diagnostic, error, warning } from "../../../diagnostics/diagnostic.ts";
import { type Span, wholeFile } from "../../../diagnostics/source.ts";
import { joinPath } from "../../../project/haskell/glob.ts";
import type { Entry, Field, HaskellPackage, HaskellProject, SourceRepository } from "../../../project/haskell/model.ts";
import { isElsewhere } from "../../../project/haskell/packages.ts";
import type { Workspace } from "../../workspace.ts";
import { haskellOf } from "../facts.ts";
import { filesOutside } from "../outside-files.ts";

const followed = ["packages", "optional-packages", "import", "flags", "tests", "benchmarks", "constraints"];

/** Settings of cabal's own work, which say nothing about what is built. */
const aboutCabal =
  /^(with-compiler|jobs|semaphore|verbose|keep-going|offline|multi-repl|write-ghc-environment-files|test-show-details|test-log|documentation|haddock-.*|max-backjumps|reorder-goals|minimize-conflict-set|count-conflicts)$/;

const pinOne = "set `packages.<name>.version` where the one in nixpkgs will not do";
const jailbreak = "set `packages.<name>.jailbreak = true` for each package whose bounds are too tight";
const instead: Readonly<Record<string, string>> = {
  "allow-newer": jailbreak,
  "allow-older": jailbreak,
  "ghc-options": "use `packages.<name>.ghcOptions`",
  "extra-packages": "use `haskell.additional` in shell.nix",
  profiling: "use the option `profiling`",
  "library-profiling": "use the option `profiling`",
  coverage: "use the option `coverage`",
};

export function checkProjectFile(workspace: Workspace): Diagnostic[] {
  const project = haskellOf(workspace);
  if (!project) return [];
  const { repositories, sourceRepositories, flags } = project.cabal;
  return [
    ...checkVersions(project, workspace),
    ...project.packages.flatMap((pkg) => checkOutsideFiles(pkg, workspace)),
    ...project.files.flatMap(({ entries }) => checkFields(entries)),
    ...sourceRepositories.flatMap(checkSourceRepository),
    ...repositories.map(({ name }) =>
      unheeded(
        name.span,
        `the packages of \`${name.value}\``,
        "give each one a `git` source, or build with haskell.nix",
      ),
    ),
    ...flags
      .filter((flag) => flag.package === "*")
      .map(({ span }) => unheeded(span, "a flag of `package *`, other than for local packages", "name each package")),
    ...project.packageEntries
      .filter(({ value, optional }) => !optional && (isElsewhere(value) || value.endsWith(".tar.gz")))
      .map(({ value, span, conditions }) =>
        (conditions.length > 0 ? warning : error)(
          "nixpkgs/remote-package",
          span,
          `the nixpkgs backend builds folders of the project, and \`${value}\` is none`,
          "remove the entry, and give the package a `version`, `git` or `path` under `packages`",
        ),
      ),
  ];
}

function checkOutsideFiles(pkg: HaskellPackage, { disk }: Workspace): Diagnostic[] {
  // A licence that is a symlink has a rule of its own, on either backend.
  const links = pkg.licenseFiles.filter(({ value }) => disk.link(joinPath(pkg.folder, value)) !== undefined);
  const files = filesOutside(pkg.folder, pkg, disk).filter(
    ({ needed, span }) => needed && !links.some((link) => link.span === span),
  );
  return [...new Map(files.map((file) => [file.path, file])).values()].map(({ path, span }) =>
    warning(
      "nixpkgs/outside-package",
      span,
      `${path} is outside the folder of \`${pkg.name.value}\`, which is all that its build sees`,
      `move or copy it into ${pkg.folder}, or build with haskell.nix`,
    ),
  );
}

function unheeded(span: Span, what: string, help: string): Diagnostic {
  return warning("nixpkgs/unheeded-setting", span, `the nixpkgs backend does not use ${what}`, help);
}

function checkFields(entries: readonly Entry[]): Diagnostic[] {
  return entries.flatMap((entry) => {
    if (entry.kind === "field") return checkField(entry);
    return entry.name === "repository" || entry.name === "source-repository-package" ? [] : checkFields(entry.children);
  });
}

function checkField({ name, nameSpan }: Field): Diagnostic[] {
  if (followed.includes(name) || name === "index-state" || aboutCabal.test(name)) return [];
  const help = Object.hasOwn(instead, name) ? instead[name] : undefined;
  return [unheeded(nameSpan, `\`${name}\``, help ?? "if the build needs it, change the package in `overlays`")];
}

/** One warning for each way in which the project chooses versions, however many it lists. */
function checkVersions(project: HaskellProject, { disk, git }: Workspace): Diagnostic[] {
  const { cabal, stack, projectFile } = project;
  const beside = (ending: string) => {
    const path = `${projectFile}.${ending}`;
    return project.kind === "cabal" && disk.kind(path) && git?.tracks(path) !== false ? wholeFile(path) : undefined;
  };
  const choices: [Span | undefined, string][] = [
    [cabal.indexStates[0]?.field.nameSpan, "`index-state`"],
    [cabal.constraints[0]?.span, "the versions under `constraints`"],
    [cabal.imports.find(({ path }) => path === undefined)?.span, "a file that is imported from elsewhere"],
    [beside("freeze"), "the freeze file"],
    [stack?.resolver?.span, "Stack's snapshot"],
    [stack?.extraDeps[0]?.span, "`extra-deps`"],
  ];
  const local = git && beside("local");
  return [
    ...choices.flatMap(([span, what]) =>
      span
        ? [warning("nixpkgs/own-versions", span, `nixpkgs has its own versions, and does not use ${what}`, pinOne)]
        : [],
    ),
    ...(local ? [unheeded(local, "this file", "move its lines to the project file")] : []),
  ];
}

function checkSourceRepository({ section, type, tag, conditions }: SourceRepository): Diagnostic[] {
  const report = conditions.length > 0 ? warning : error;
  if (type?.value.toLowerCase() !== "git") {
    const message = "the nixpkgs backend fetches only repositories with `type: git`";
    const help = "use a git mirror, or remove the stanza and set `packages.<name>.path`";
    return [report("nixpkgs/git-source", type?.span ?? section.nameSpan, message, help)];
  }
  if (/^[0-9a-f]{40}$/.test(tag?.value ?? "")) return [];
  const message = "the nixpkgs backend needs a full commit id as the `tag`";
  const help = "write all 40 digits; `git ls-remote` shows those of a tag or branch";
  return [report("nixpkgs/git-source", tag?.span ?? section.nameSpan, message, help)];
}
