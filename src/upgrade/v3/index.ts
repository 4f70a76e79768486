/** iogx v3: files with fixed names in nix/, of which haskell.nix turns Haskell on. */
import { posix } from "node:path";
import { beginMove, notUnderstood, type OldFlake } from "../begin.ts";
import { moveDocs } from "../early/docs.ts";
import { changelogScripts, checkInputs, finishMove, moveSystems } from "../early/finish.ts";
import { moveHooks } from "../early/hooks.ts";
import { dashed, type Naming } from "../early/names.ts";
import { moveMatrix, moveProjectFile } from "../early/project.ts";
import {
  fieldsOf,
  fileAt,
  given,
  keepInComment,
  leaveRest,
  openSource,
  rootOf,
  type Source,
} from "../early/sections.ts";
import { moveEarlyShell, shellDefaults } from "../early/shell.ts";
import { type Facts, PROJECT, PROJECTS, termsOf, translationOf, WIDE_LIB } from "../early/terms.ts";
import { moveTools } from "../early/tools.ts";
import type { Migrate } from "../migration.ts";
import type { Move } from "../move/move.ts";
import { type Code, meaning } from "../old/code.ts";
import { type Field, Fields, openFields } from "../old/fields.ts";
import { isEmpty } from "../settings/shell.ts";
import { seconds } from "../settings/tools.ts";

/** The arguments were renamed in August 2023. No name changed its meaning, so one set holds both spellings. */
const common = { inputs: meaning("inputs"), lib: meaning(WIDE_LIB), l: meaning(WIDE_LIB) };
const project = {
  ...common,
  "inputs'": meaning("systemInputs"),
  system: meaning("system"),
  repoRoot: meaning("repoRoot"),
  nix: meaning("nixFolder"),
  iogx: meaning("internals"),
  iogxRepoRoot: meaning("internals"),
};
const sibling = { ...project, pkgs: meaning("pkgs") };
const builds = {
  project: meaning(PROJECT),
  haskellProject: meaning(PROJECT),
  projects: meaning(PROJECTS),
  haskellProjects: meaning(PROJECTS),
};
const topLevel = {
  ...common,
  "inputs'": meaning("inputs"),
  repoRoot: meaning("flakeRoot"),
  nix: meaning("flakeFolder"),
};
const argumentSets = { sibling, perSystem: { ...sibling, ...builds }, project, topLevel };

const naming: Naming = {
  component: ({ compiler, isDefault, isOnly, isProfiled, isCross }, group, id) => {
    const [, kind, name] = id.split(":");
    const cross = isCross ? "-mingwW64" : "";
    const alias = isDefault && kind === "exe" ? [[group, `${name}${cross}`]] : [];
    return isProfiled ? [] : [[group, `${dashed(id)}${cross}${isOnly ? "" : `-${compiler}`}`], ...alias];
  },
  shell: ({ compiler, isDefault, isOnly, isProfiled }) => [
    ...(isDefault && isProfiled ? [["devShells", "profiled"]] : []),
    ...(isOnly ? [] : [["devShells", isProfiled ? `${compiler}-profiled` : compiler]]),
  ],
  extra: (build, name) => naming.component(build, "packages", `haskell-nix-project-${name}`),
  preCommit: () => [["packages", "pre-commit-check"]],
  site: () => [["packages", "read-the-docs-site"]],
};

const haskellDefaults = {
  supportedCompilers: "[ ]",
  defaultCompiler: "(builtins.head settings.supportedCompilers)",
  enableCrossCompilation: "false",
  cabalProjectFolder: '"."',
  defaultChangelogPackages: "[ ]",
  enableCombinedHaddock: "false",
  projectPackagesWithHaddock: "[ ]",
  combinedHaddockPrologue: '""',
};
const jobDefaults = { includedPaths: "[ ]", excludedPaths: "[ ]", includeDefaultOutputs: "true" };

export const migrateV3: Migrate = (disk, detected) => {
  const facts: Facts = { root: ".", projectKeys: ["default", "*"] };
  const trees = () => ({
    repoRoot: { folder: facts.root, arguments: sibling },
    nixFolder: { folder: posix.join(facts.root, "nix"), arguments: sibling },
    flakeRoot: { folder: facts.root, arguments: topLevel },
    flakeFolder: { folder: posix.join(facts.root, "nix"), arguments: topLevel },
  });
  const flake = beginMove(disk, detected, termsOf(argumentSets, trees), translationOf(facts));
  const { move } = flake;
  const date = move.pins.iogxDate;
  // The first template passed the root before the set.
  const [first, second] = flake.given;
  const options = first && openFields(move.old, second ?? first);
  if (!options)
    throw notUnderstood(
      flake.call,
      "the options of this call cannot be found without running Nix",
      "write them as a set",
    );
  facts.root = rootOf(move, options.take("repoRoot")?.value ?? (second && first));
  moveSystems(move, options.take("systems"), ["x86_64-linux", "x86_64-darwin"]);

  const codeOf = filesOf(flake, facts, given(options, "config"));
  const hasHaskell = codeOf("haskell") !== undefined;
  const absent = !hasHaskell
    ? Object.keys(builds)
    : date >= seconds("2023-08-18T09:33Z")
      ? ["project", "projects"]
      : [];
  const open = (stem: string, set = "perSystem") => openSource(move, codeOf(stem), set, absent);
  const [haskellFile, cabal, shellFile, hooks] = [
    open("haskell"),
    open("cabal-project", "project"),
    open("shell"),
    open("formatters"),
  ];
  const [ci, docsFile, perSystem, top] = [
    open("ci"),
    open("read-the-docs"),
    open("per-system-outputs"),
    open("top-level-outputs", "topLevel"),
  ];

  const haskell = fieldsOf(move, haskellFile, haskellDefaults);
  if (haskellFile) {
    move.setHome(haskellFile.body.file, move.draft("haskell-project"));
    moveMatrix(move, facts, {
      compilers: haskell.take("supportedCompilers"),
      defaultCompiler: haskell.take("defaultCompiler"),
      cross: haskell.take("enableCrossCompilation") ?? date < seconds("2023-08-07T22:15Z"),
      folder: haskell.take("cabalProjectFolder"),
    });
  } else keepUnread(move, cabal);
  const withHoogle = haskellFile && moveProjectFile(move, facts, cabal);

  if (shellFile) move.setHome(shellFile.body.file, move.draft("shell"));
  moveEarlyShell(move, {
    fields: fieldsOf(move, shellFile, shellDefaults),
    withHoogle,
    programs:
      date >= seconds("2023-08-29T12:27Z")
        ? ["editorconfig-checker", "nixpkgs-fmt", "optipng", "prettier", "shellcheck"]
        : [],
    more: haskellFile ? changelogScripts(move, facts.root, given(haskell, "defaultChangelogPackages")) : [],
  });
  const needsHaskellNix = moveTools(move, facts, moveHooks(move, hooks));

  const docs = fieldsOf(move, docsFile, { siteFolder: "null" });
  moveDocs(move, facts, {
    folder: docs.take("siteFolder"),
    haddock: haskell.take("enableCombinedHaddock"),
    packages: given(haskell, "projectPackagesWithHaddock") ?? docs.take("extraHaddockPackages"),
    prologue: given(haskell, "combinedHaddockPrologue") ?? docs.take("haddockPrologue"),
  });
  const jobs = fieldsOf(move, ci, jobDefaults);
  const oldJobs = {
    included: given(jobs, "includedPaths"),
    excluded: given(jobs, "excludedPaths"),
    hasUsual: jobs.take("includeDefaultOutputs"),
    // The profiled shells were jobs, and no profiled component was an output.
    ...(hasHaskell && { includeProfiled: true, others: ["*profiled:*"] }),
  };
  if (ci) move.setHome(ci.body.file, move.draft("hydra-jobs"));
  const nixpkgs = { config: options.take("nixpkgsConfig"), overlays: options.take("overlays"), needsHaskellNix };
  options.take("debug");
  checkInputs(move, options.take("inputs")?.value);
  leaveRest(move, "config", options);
  leaveRest(move, "haskell-project", haskell);
  leaveRest(move, "config", docs);
  leaveRest(move, "hydra-jobs", jobs);
  return finishMove(flake, { generation: "iogx-v3", naming, perSystem, topLevel: top, nixpkgs, jobs: () => oldJobs });
};

/** `config` in flake.nix took the place of all the files. */
function filesOf(flake: OldFlake, facts: Facts, config: Field | undefined): (stem: string) => Code | undefined {
  if (!config) return (stem) => fileAt(flake, posix.join(facts.root, "nix", `${stem}.nix`));
  const members = config.members ?? (config.value && openFields(flake.move.old, config.value));
  const dotted = members?.rest.find(({ value }) => !value);
  if (!members || dotted) {
    const help = "write each of its members as one set or function, as in `config.shell = { … };`";
    throw notUnderstood((dotted ?? config).entries[0].value, "`config` cannot be read as it is written", help);
  }
  return (stem) => members.get(stem)?.value;
}

/** Without haskell.nix, iogx never read cabal-project.nix. */
function keepUnread(move: Move, source: Source | undefined): void {
  const fields = source ? fieldsOf(move, source, { modules: "[ ]", sha256map: "{ }" }) : new Fields(move.old, []);
  for (const field of fields.rest.filter((one) => !isEmpty(one))) {
    keepInComment(
      move.draft("config"),
      field,
      "This was in cabal-project.nix, which had no effect with no haskell.nix:",
    );
  }
}
