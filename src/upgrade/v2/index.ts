/** iogx v2: files with fixed names in nix/, each with a schema. The draft layout before it spelt some options otherwise. */
import { posix } from "node:path";
import { beginMove } from "../begin.ts";
import { moveDocs } from "../early/docs.ts";
import { changelogScripts, checkInputs, finishMove, moveSystems, offerProjects } from "../early/finish.ts";
import { moveHooks } from "../early/hooks.ts";
import type { OldJobs } from "../early/jobs.ts";
import { moveMatrix, moveProjectFile } from "../early/project.ts";
import {
  fieldsOf,
  fileAt,
  fileOf,
  given,
  leaveField,
  leaveRest,
  openSource,
  rootOf,
  take,
  writtenCode,
} from "../early/sections.ts";
import { moveEarlyShell, shellDefaults } from "../early/shell.ts";
import { type Facts, PROJECT, PROJECTS, termsOf, translationOf } from "../early/terms.ts";
import { moveTools } from "../early/tools.ts";
import type { Migrate } from "../migration.ts";
import type { Move } from "../move/move.ts";
import { meaning } from "../old/code.ts";
import type { Fields } from "../old/fields.ts";
import { hasCrossJobs, isNested, namingAt } from "./names.ts";

const topLevel = { inputs: meaning("inputs"), "inputs'": meaning("inputs"), "systemized-inputs": meaning("inputs") };
const perSystemInputs = { ...topLevel, inputs: meaning("systemInputs") };
const argumentSets = {
  perSystem: {
    ...perSystemInputs,
    pkgs: meaning("pkgs"),
    project: meaning(PROJECT),
    "haskell-nix-project": meaning(PROJECT),
    projects: meaning(PROJECTS),
  },
  project: { ...perSystemInputs, lib: meaning("lib") },
  topLevel,
};

const configDefaults = {
  systems: '[ "x86_64-linux" ]',
  haskellCompilers: "[ ]",
  defaultHaskellCompiler: "(builtins.head settings.haskellCompilers)",
  shouldCrossCompile: "true",
};
const jobDefaults = {
  includedPaths: "[ ]",
  excludedPaths: "[ ]",
  includeProfiledBuilds: "false",
  includePreCommitCheck: "true",
};
const programs = ["curl", "editorconfig-checker", "ghcid", "nixpkgs-fmt", "prettier", "shellcheck"];

export const migrateV2: Migrate = (disk, detected) => {
  const facts: Facts = { root: ".", projectKeys: ["*", "*-profiled"], inputsOutrank: "user" };
  const flake = beginMove(disk, detected, termsOf(argumentSets), translationOf(facts));
  const { move } = flake;
  const date = move.pins.iogxDate;
  const [inputs, root] = flake.given;
  checkInputs(move, inputs);
  facts.root = rootOf(move, root);
  const usual = (stem: string) => posix.join(facts.root, "nix", `${stem}.nix`);

  const configFile = openSource(move, fileAt(flake, usual("iogx-config")), "topLevel");
  const config = fieldsOf(move, configFile, configDefaults);
  if (configFile) move.setHome(configFile.body.file, move.draft("config"));
  const isDraft = root === undefined || config.get("compilers") !== undefined;
  // Before its release, v2 had an option for the place of each file.
  const open = (stem: string, set = "perSystem") => {
    const option = `${stem.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())}File`;
    return openSource(move, fileOf(flake, config.take(option), usual(stem)), set);
  };
  const [project, shellFile, hooks] = [open("haskell-project", "project"), open("shell"), open("pre-commit-check")];
  const [jobsFile, docsFile, perSystem] = [open("hydra-jobs"), open("read-the-docs"), open("per-system-outputs")];
  const top =
    open("top-level-outputs", "topLevel") ?? (isDraft ? open("system-independent-outputs", "topLevel") : undefined);
  const ownRoot = config.take("repoRoot");
  if (ownRoot) facts.root = rootOf(move, ownRoot.value);
  if (project?.fn) move.old.pass(project.fn.expr, "deferPluginErrors", writtenCode(project.fn.file.path, "false"));

  moveSystems(move, config.take("systems"), isDraft ? ["x86_64-linux", "x86_64-darwin"] : ["x86_64-linux"]);
  moveMatrix(move, facts, {
    compilers: take(config, "haskellCompilers", "compilers"),
    defaultCompiler: take(config, "defaultHaskellCompiler", "defaultCompiler"),
    cross: take(config, "shouldCrossCompile", "crossSystem") ?? !isDraft,
  });
  const withHoogle = moveProjectFile(move, facts, project, isDraft);

  if (shellFile) move.setHome(shellFile.body.file, move.draft("shell"));
  const more = changelogScripts(move, facts.root, undefined);
  moveEarlyShell(move, { fields: fieldsOf(move, shellFile, shellDefaults), withHoogle, programs, more });
  moveTools(move, facts, moveHooks(move, hooks));

  const docs = fieldsOf(move, docsFile, { siteFolder: "null", siteDir: "null" });
  moveDocs(move, facts, {
    folder: take(docs, "siteFolder", "siteDir"),
    enable: docs.take("enabled"),
    haddock: isDraft,
    packages: docs.take("extraHaddockPackages"),
    prologue: docs.take("haddockPrologue"),
  });
  const jobFields = fieldsOf(move, jobsFile, jobDefaults);
  if (jobsFile) move.setHome(jobsFile.body.file, move.draft("hydra-jobs"));
  const extraJobs = given(jobFields, "extraJobs");
  const jobs = jobsOf(move, facts, jobFields, isDraft);

  config.take("debug");
  const prefix = config.take("flakeOutputsPrefix");
  leaveRest(move, "config", config);
  leaveRest(move, "config", docs);
  noteUnread(move, usual);
  return finishMove(flake, {
    generation: "iogx-v2",
    naming: namingAt(date),
    perSystem,
    topLevel: top,
    prefix,
    jobs: () => jobs,
    more: (own) => {
      if (extraJobs) own.draft.lift(["hydraJobs"], extraJobs);
      offerProjects(move, own, isNested(date) ? "__projects" : "__projects__");
      move.notes.push(
        "The packages `project-coverage` had nothing in them. `coverage` in haskell-project.nix makes reports.",
      );
      return [];
    },
  });
};

function jobsOf(move: Move, { compilers, defaultCompiler }: Facts, fields: Fields, isDraft: boolean): OldJobs {
  const date = move.pins.iogxDate;
  const others = hasCrossJobs(date) && !isDraft && move.draft("haskell-project").has("crossTargets") && defaultCompiler;
  const included = given(fields, "includedPaths");
  const jobs = {
    enable: fields.take("enabled"),
    systems: fields.take("buildSystems"),
    included,
    excluded: given(fields, "excludedPaths", "blacklistedJobs"),
    // At first, only what was listed became a job.
    hasUsual: !(included && isNested(date)),
    others: (others ? (compilers ?? []) : [])
      .filter((one) => one !== defaultCompiler)
      .map((one) => `*${one}-mingwW64:*`),
    includeProfiled: fields.take("includeProfiledBuilds"),
    excludeProfiled: fields.take("excludeProfiledHaskell"),
    includePreCommit: take(fields, "includePreCommitCheck", "enablePreCommitCheck"),
  };
  for (const field of fields.rest) {
    const message = `these jobs were written out; choose them with \`include\`, such as "${field.name}"`;
    leaveField(move.draft("hydra-jobs"), field, message);
  }
  return jobs;
}

/** iogx passed over a file with a misspelt name in silence. */
function noteUnread(move: Move, usual: (stem: string) => string): void {
  const folder = posix.dirname(usual("shell"));
  const read = new Set([...move.reached].map(({ path }) => path));
  for (const name of move.old.disk.list(folder)) {
    const path = posix.join(folder, name);
    if (name.endsWith(".nix") && !read.has(path)) move.notes.push(`The flake never read ${path}, and still does not.`);
  }
}
