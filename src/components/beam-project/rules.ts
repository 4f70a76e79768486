import { type Diagnostic, error } from "../../diagnostics/diagnostic.ts";
import type { Setting } from "../../options/setting.ts";
import { type BeamProject, findBeamFolders, manifestNames } from "../../project/beam/read.ts";
import { normalPath } from "../../project/open-disk.ts";
import type { Workspace } from "../workspace.ts";
import { checkDependencies } from "./dependency-rules.ts";
import { type Beam, factsOf, isOn } from "./facts.ts";
import { checkSavedFiles } from "./saved-rules.ts";

export function checkBeam(settings: Setting<Beam>, workspace: Workspace): Diagnostic[] {
  const { folder, project, name } = factsOf(settings, workspace);
  const found = checkChoices(settings, workspace);
  if (folder === undefined || workspace.disk.kind(folder) === undefined) return found;
  if (!project) return [...found, noProject(settings, folder, workspace)];
  if (name === undefined && settings.get("name").decided) {
    const message = `${project.marker} does not say what the project is called`;
    found.push(error("beam-project/missing-name", settings.get("name").key, message, 'add `name = "my_app";`'));
  }
  return [
    ...found,
    ...checkSavedFiles(project, workspace.disk),
    ...checkRelease(settings, folder, project, workspace),
    ...checkClashes(settings, workspace),
    ...checkDependencies(settings.get("deps"), project, workspace),
  ];
}

function noProject(settings: Setting<Beam>, folder: string, { disk }: Workspace): Diagnostic {
  const tool = settings.get("buildTool");
  const wanted = tool.value ? manifestNames[tool.value] : "mix.exs, rebar.config or erlang.mk";
  const [other] = findBeamFolders(disk);
  const helps = {
    here: "remove `buildTool`: another tool's files are there",
    elsewhere: `set \`src = ${JSON.stringify(other)};\``,
    nowhere: "set `src` to the project's folder",
  };
  const help = other === undefined ? helps.nowhere : other === folder ? helps.here : helps.elsewhere;
  const span = other === folder ? tool.span : settings.get("src").span;
  const place = folder === "." ? "at the top of the project" : `in ${folder}`;
  return error("beam-project/no-project", span, `there is no ${wanted} ${place}`, help);
}

function checkChoices(settings: Setting<Beam>, workspace: Workspace): Diagnostic[] {
  const found: Diagnostic[] = [];
  const conflict = (option: Setting, message: string, help: string) =>
    found.push(error("beam-project/conflicting-options", option.key, message, help));
  const isRelease = isOn(settings.get("release"));
  if (isRelease && settings.get("escript").value) {
    conflict(settings.get("escript"), "`release` and `escript` are both on", "keep one of them");
  }
  if (isRelease === false && isOn(settings.get("nixosModule"))) {
    conflict(settings.get("nixosModule"), "`nixosModule` runs a release, and there is none", "set `release = true;`");
  }
  const withServices = settings.get("tests").get("withServices");
  if (withServices.value && !workspace.uses("services")) {
    conflict(withServices, "the flake has no services to run the tests with", "run `iog-flake add services`");
  }
  // As a string, it would be looked up as the name of a package.
  const { raw, span } = settings.get("erlang");
  const major = raw?.kind === "string" ? /^\d+/.exec(raw.value)?.[0] : undefined;
  if (major) {
    const message = "`erlang` takes a major release, as a number";
    found.push(error("beam-project/invalid-version", span, message, `write \`erlang = ${major};\``));
  }
  return found;
}

/** Mix makes a release of any project. The Erlang tools need to be told what goes into one. */
function checkRelease(
  settings: Setting<Beam>,
  folder: string,
  project: BeamProject,
  { disk }: Workspace,
): Diagnostic[] {
  const release = settings.get("release");
  const elsewhere = ["relx.config", "relx.config.script", "rebar.config.script"];
  if (!isOn(release) || project.buildTool === "mix" || /relx|RELX/.test(project.manifest?.text ?? "")) return [];
  if (elsewhere.some((name) => disk.kind(normalPath(`${folder}/${name}`)))) return [];
  const help = `describe it ${project.buildTool === "rebar3" ? "under `relx` in rebar.config" : "in relx.config"}, or remove \`release\``;
  return [error("beam-project/no-release", release.key, "the project defines no release", help)];
}

function checkClashes(settings: Setting<Beam>, workspace: Workspace): Diagnostic[] {
  const [system] = workspace.systems;
  const outputs = system === undefined ? [] : workspace.predict(system).outputs.filter(({ certain }) => certain);
  const ours = new Set(outputs.filter((one) => one.component === "beam-project").map(({ path }) => path.join(".")));
  // The outputs files report their own clashes.
  const clash = outputs.find(
    ({ component, path }) => !/^beam-project$|-outputs$/.test(component) && ours.has(path.join(".")),
  );
  if (!clash) return [];
  const isDefault = /(^|:)default$/.test(clash.path[1] ?? "");
  const message = `the output \`${clash.path.join(".")}\` also comes from ${workspace.pathOf(clash.component)}`;
  const help = isDefault ? "set `default = false;`" : "give this project another `name`";
  return [error("beam-project/name-clash", settings.get(isDefault ? "default" : "name").key, message, help)];
}
