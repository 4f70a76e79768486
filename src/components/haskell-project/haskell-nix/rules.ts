import { type Diagnostic, error, warning } from "../../../diagnostics/diagnostic.ts";
import { listed } from "../../../diagnostics/nearest.ts";
import type { Setting } from "../../../options/setting.ts";
import type { HaskellProject } from "../../../project/haskell/model.ts";
import type { Workspace } from "../../workspace.ts";
import { currentSeries, seriesOf } from "../compilers.ts";
import { type CrossTarget, crossTargets } from "../cross-targets.ts";
import { snapshotSeries } from "../detect.ts";
import { haskellOf } from "../facts.ts";
import { compilerCanBuild, defaultCompilerOf } from "../matrix.ts";
import { ownersOf } from "../raw-modules.ts";
import type { ProjectSettings } from "../schema.ts";
import { checkCompilers } from "./compiler-rules.ts";
import { checkRawNix } from "./raw-rules.ts";

export function checkHaskellNix(settings: ProjectSettings, workspace: Workspace): Diagnostic[] {
  const project = haskellOf(workspace);
  return [
    ...checkCompilers(settings, workspace),
    ...checkCrossTargets(settings, workspace),
    ...checkRawNix(settings),
    ...checkNixpkgsOptions(settings),
    ...(project?.kind === "stack" ? [...checkCabalOptions(settings), ...checkSnapshot(settings, project)] : []),
  ];
}

function checkCrossTargets(settings: ProjectSettings, { systems }: Workspace): Diagnostic[] {
  const compilers = settings.get("compilers").value;
  return settings
    .get("crossTargets")
    .items()
    .flatMap(({ value: name, span }) => {
      if (name === undefined) return [];
      const target: CrossTarget = crossTargets[name];
      const code = "haskell-project/unbuildable-target";
      if (!target.systems.some((system) => systems.includes(system))) {
        const help = `add ${listed(target.systems, "or")} to \`systems\` in config.nix, or remove the target`;
        return [warning(code, span, `none of the flake's systems can build for \`${name}\``, help)];
      }
      if (!compilers || compilers.some((compiler) => compilerCanBuild(compiler, target))) return [];
      const need = target.since
        ? `needs GHC ${target.since.join(".")} or later`
        : `does not work with haskell.nix's GHC ${target.except?.join(".")}`;
      const fit = currentSeries.map(({ alias }) => alias).filter((alias) => compilerCanBuild(alias, target));
      const help = `add ${listed(fit, "or")} to \`compilers\``;
      return [warning(code, span, `\`${name}\` ${need}, so nothing is built for it`, help)];
    });
}

const inCabalProject: Readonly<Record<string, (name: string) => string>> = {
  version: (name) => `write \`constraints: ${name} == …\``,
  hash: () => "remove it, and choose the version",
  git: () => "add a `source-repository-package`",
  path: () => "list the folder under `packages`",
  jailbreak: (name) => `write \`allow-newer: ${name}:*\``,
};

function checkNixpkgsOptions(settings: ProjectSettings): Diagnostic[] {
  const packages = ownersOf(settings).flatMap((owner) => (owner as Setting).get("packages").entries());
  return packages.flatMap(([name, pkg]) =>
    pkg.entries().flatMap(([option, setting]) => {
      const instead = Object.hasOwn(inCabalProject, option) && inCabalProject[option];
      if (!instead || !setting.given) return [];
      const message = `\`${option}\` is for the nixpkgs backend: haskell.nix takes this from the project file`;
      return error("haskell-project/needs-nixpkgs", setting.key, message, `${instead(name)} in cabal.project`);
    }),
  );
}

function checkCabalOptions(settings: ProjectSettings): Diagnostic[] {
  const options = [
    settings.get("indexState"),
    settings.get("inputMap"),
    ...ownersOf(settings).map((owner) => (owner as Setting).get("cabalProjectLocal")),
  ];
  const isEmpty = ({ value }: Setting) => value === "" || JSON.stringify(value) === "{}";
  const message = "this option is for Cabal projects, but the project file is Stack's";
  const help = 'say it in stack.yaml, or set `projectFile = "cabal.project";`';
  return options
    .filter((option) => option.given && !isEmpty(option))
    .map(({ key }) => error("haskell-project/needs-cabal", key, message, help));
}

function checkSnapshot(settings: ProjectSettings, project: HaskellProject): Diagnostic[] {
  const wanted = snapshotSeries(project);
  const compiler = defaultCompilerOf(settings);
  const named = project.stack?.compiler ?? project.stack?.resolver;
  if (!wanted || !named || !compiler || (seriesOf(compiler) ?? wanted) === wanted) return [];
  const message = `\`${named.value}\` is for GHC ${wanted.version.join(".")}, but the project is built with \`${compiler}\``;
  const help = `set \`compilers = [ "${wanted.alias}" ];\`, or move to a snapshot for \`${compiler}\``;
  return [warning("haskell-project/snapshot-compiler", named.span, message, help)];
}
