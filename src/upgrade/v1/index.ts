/** iogx v1: one set of options in flake.nix, which names up to three files. */
import { posix } from "node:path";
import { beginMove, notUnderstood } from "../begin.ts";
import { moveDocs } from "../early/docs.ts";
import { changelogScripts, checkInputs, finishMove, moveSystems, offerProjects } from "../early/finish.ts";
import { type Build, dashed, type Naming } from "../early/names.ts";
import { moveMatrix } from "../early/project.ts";
import {
  fieldsOf,
  fileOf,
  given,
  keepInComment,
  leaveRest,
  openSource,
  renamedFields,
  rootOf,
  switchOf,
  take,
} from "../early/sections.ts";
import { moveEarlyShell, shellDefaults } from "../early/shell.ts";
import { type Facts, PROJECT, PROJECTS, termsOf, translationOf } from "../early/terms.ts";
import { moveTools } from "../early/tools.ts";
import type { Migrate } from "../migration.ts";
import { meaning } from "../old/code.ts";
import { openFields } from "../old/fields.ts";
import { moveDefaultHooks } from "./hooks.ts";
import { earlyOverlays, moveProjectCall } from "./project.ts";

const project = {
  inputs: meaning("systemInputs"),
  "systemized-inputs": meaning("inputs"),
  flakeopts: meaning("flakeopts"),
  pkgs: meaning("pkgs"),
};
const builds = { project: meaning(PROJECT), "haskell-nix-project": meaning(PROJECT), projects: meaning(PROJECTS) };
const argumentSets = { perSystem: { ...project, ...builds }, project, topLevel: {} };

const named = ({ compiler, isCross, isProfiled }: Build, group: string, name: string) => [
  [group, `${compiler}${isCross ? "-mingwW64" : ""}-${name}${isProfiled ? "-profiled" : ""}`],
];
const naming: Naming = {
  component: (build, group, id) => named(build, group, dashed(id)),
  shell: (build) => named(build, "devShells", "default"),
  extra: ({ isDefault, isCross, isProfiled }, name) =>
    isDefault && !isCross && !isProfiled && name === "roots" ? [["hydraJobs", name]] : [],
  preCommit: () => [["hydraJobs", "checks", "pre-commit-check"]],
  site: (compilers) =>
    ["", ...compilers.map((one) => `${one}-`)].map((start) => ["packages", "readthedocs", `${start}readthedocs-site`]),
};

const programs =
  "curl docker-compose fd ghcid jq libsodium-vrf nixpkgs-fmt openssl pkg-config prettier secp256k1 shellcheck xz yaml2json yq z3 zlib";

export const migrateV1: Migrate = (disk, detected) => {
  const facts: Facts = {
    root: ".",
    projectKeys: ["default", "*-default", "*-default-profiled"],
    inputsOutrank: "iogx",
  };
  const flake = beginMove(disk, detected, termsOf(argumentSets), translationOf(facts));
  const { move } = flake;
  // At first the inputs came before the set.
  const [first, second] = flake.given;
  const options = first && openFields(move.old, second ?? first);
  if (!options)
    throw notUnderstood(
      flake.call,
      "the options of this call cannot be found without running Nix",
      "write them as a set",
    );
  facts.options = new Map(options.rest.flatMap(({ name, value }) => (value ? [[name, value]] : [])));
  facts.root = rootOf(move, options.take("repoRoot")?.value);
  checkInputs(move, options.take("inputs")?.value ?? (second && first));
  const open = (stem: string, set: string, ...names: string[]) =>
    openSource(move, fileOf(flake, take(options, ...names), posix.join(facts.root, "nix", `${stem}.nix`)), set);
  const projectFile = open("haskell-project", "project", "haskellProjectFile");
  const shellFile = open("shell-module", "perSystem", "shellModuleFile", "shellModule");
  const perSystem = open("per-system-outputs", "perSystem", "perSystemOutputsFile", "perSystemOutputs");

  moveSystems(move, options.take("systems"), ["x86_64-linux", "x86_64-darwin"]);
  moveMatrix(move, facts, {
    compilers: options.take("haskellCompilers"),
    defaultCompiler: options.take("defaultHaskellCompiler"),
    cross: options.take("haskellCrossSystem") ?? false,
  });
  const withHoogle = moveProjectCall(move, facts, projectFile);
  const added = earlyOverlays(move);

  if (shellFile) move.setHome(shellFile.body.file, move.draft("shell"));
  const { packages, scripts, env, enterShell } = shellDefaults;
  const module = fieldsOf(move, shellFile, { packages, scripts, env, enterShell });
  const own = Object.fromEntries(
    Object.keys({ packages, scripts, env, enterShell }).map((name) => [name, module.take(name)]),
  );
  const [name, prompt, welcomeMessage] = ["shellName", "shellPrompt", "shellWelcomeMessage"].map((key) =>
    options.take(key),
  );
  const fields = renamedFields(move, { ...own, name, prompt, welcomeMessage });
  moveEarlyShell(move, {
    fields,
    withHoogle,
    programs: programs.split(" "),
    more: changelogScripts(move, facts.root, undefined),
  });
  for (const field of module.rest) keepInComment(move.draft("shell"), field, "This had no effect:");
  move.notes.push("`nix fmt` replaces the shell's `fix-` scripts, and `json2yaml` is no longer in the shell.");
  moveDefaultHooks(move, given(options, "preCommitCheckHooks"));
  moveTools(move, facts, []);

  const folder = take(options, "readTheDocsSiteDir", "readTheDocsSiteRoot");
  const enable = options.take("includeReadTheDocsSite");
  const hasFolder = folder !== undefined || switchOf(enable, false) === false;
  if (!hasFolder) move.draft("read-the-docs").write(["siteDir"], posix.join(facts.root, "doc"), enable);
  moveDocs(move, facts, {
    folder,
    enable,
    isOffByDefault: folder?.name === "readTheDocsSiteRoot",
    haddock: true,
    packages: options.take("readTheDocsExtraHaddockPackages"),
    prologue: options.take("readTheDocsHaddockPrologue"),
  });

  const jobs = {
    enable: options.take("includeHydraJobs"),
    excluded: given(options, "blacklistedHydraJobs"),
    excludeProfiled: options.take("excludeProfiledHaskellFromHydraJobs"),
    includePreCommit: options.take("enableHydraPreCommitCheck"),
  };
  const prefix = options.take("flakeOutputsPrefix");
  options.take("debug");
  for (const { name: key } of options.rest) {
    if (/^include(Haskell\w+|DevShells)$/.test(key) && switchOf(options.get(key), true)) options.take(key);
  }
  leaveRest(move, "config", options);
  return finishMove(flake, {
    generation: "iogx-v1",
    naming,
    perSystem,
    prefix,
    nixpkgs: { config: undefined, overlays: undefined, added },
    // The user's own outputs were not jobs.
    jobs: (outputs) => {
      const site = move.has("read-the-docs") ? ["packages.read-the-docs-site"] : [];
      const shells = outputs.mayDefine(["devShells"]) ? ["devShells.default", "devShells.ghc*"] : ["devShells"];
      const usual = ["packages.*:*", "checks.*:*", "checks.pre-commit", ...shells, ...site, "*roots"];
      return {
        ...jobs,
        usual: ["packages", "checks", "devShells"].some((group) => outputs.mayDefine([group])) ? usual : undefined,
      };
    },
    more: (outputs) => {
      offerProjects(move, outputs, "projects");
      return switchOf(jobs.enable, true) === false ? [] : [{ from: "ciJobs", to: "hydraJobs" }];
    },
  });
};
