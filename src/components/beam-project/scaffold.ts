import { posix } from "node:path";
import { nixPath, printNix } from "../../nix/print.ts";
import { declaredDependencies } from "../../project/beam/declared.ts";
import { type BeamProject, findBeamFolders, readBeamProject } from "../../project/beam/read.ts";
import type { Disk } from "../../project/disk.ts";
import { readHaskellProject } from "../../project/haskell/read.ts";
import { normalPath } from "../../project/open-disk.ts";
import type { ConfirmQuestion, Scaffold, SelectQuestion, TextQuestion } from "../scaffold.ts";
import { applicationName, type Kind, starterFiles } from "./starter.ts";

const src: TextQuestion = {
  kind: "text",
  flag: "beam-src",
  message: "Which folder holds the Elixir or Erlang project?",
  validate: (folder) =>
    /^(\/|\.\.(\/|$))/.test(posix.normalize(folder))
      ? "name a folder inside the project, such as `gateway`"
      : undefined,
};

const buildTool: SelectQuestion = {
  kind: "select",
  flag: "build-tool",
  message: "What should build a new Elixir or Erlang project?",
  choices: [
    { value: "mix", hint: "Elixir" },
    { value: "rebar3", hint: "Erlang" },
  ],
};

const kind: SelectQuestion = {
  kind: "select",
  flag: "beam-kind",
  message: "What should it be built as?",
  choices: [
    { value: "release", hint: "a server" },
    { value: "escript", hint: "a command-line program" },
    { value: "library" },
  ],
};

const nixosModule: ConfirmQuestion = {
  kind: "confirm",
  flag: "nixos-module",
  message: "Add a NixOS module that runs the release?",
};

function usualKind(disk: Disk, folder: string, { buildTool, manifest }: BeamProject): Kind {
  const text = manifest?.text ?? "";
  const has = (path: string) => disk.kind(normalPath(`${folder}/${path}`)) !== undefined;
  if (/\breleases:|\{relx,/.test(text) || has("relx.config")) return "release";
  if (/\bescript:|\{escript_/.test(text)) return "escript";
  return buildTool === "mix" && (has("rel") || has("config/runtime.exs")) ? "release" : "library";
}

export const scaffold: Scaffold = {
  questions: [src, buildTool, kind, nixosModule],

  detect(disk) {
    const [folder] = findBeamFolders(disk);
    const project = folder === undefined ? undefined : readBeamProject(disk, folder);
    if (!project) return { suggested: false };
    return {
      // Deeper down it may be a sample or a test's data.
      suggested: !folder?.includes("/"),
      findings: [`${project.name ?? "a project"} for ${project.buildTool}, in ${project.marker}`],
      ...(folder === "." && project.name && { name: project.name }),
    };
  },

  async create({ ask, chosen, description, disk, folder: settingsFolder, name: projectName }) {
    const folders = findBeamFolders(disk);
    const besideHaskell = chosen.has("haskell-project");
    const usualFolder = folders[0] ?? (besideHaskell ? "beam" : ".");
    const folder = normalPath(
      await ask({ ...src, flagOnly: folders.length === 1 || usualFolder === "." }, usualFolder),
    );
    const project = readBeamProject(disk, folder);

    const tool = project?.buildTool ?? (await ask(buildTool, "mix"));
    const built = (await ask(kind, project ? usualKind(disk, folder, project) : "release")) as Kind;
    const hasModule = await ask({ ...nixosModule, flagOnly: built !== "release" }, false);

    // A Haskell executable is often named after the repository too, and both would be `packages.<name>`.
    const name = project?.name ?? applicationName(besideHaskell ? `${projectName} beam` : projectName);
    const isTaken = besideHaskell && readHaskellProject(disk, ".")?.packages.some((one) => one.name.value === name);
    const needsHash = project && declaredDependencies(project).some(({ lockable }) => !lockable);
    const settings = {
      name: isTaken ? `${name}-beam` : project && !project.name ? name : undefined,
      src: folder === "." ? undefined : nixPath(posix.relative(settingsFolder, folder)),
      deps: needsHash ? { hash: "" } : undefined,
      release: built === "release" || undefined,
      escript: built === "escript" || undefined,
      nixosModule: hasModule || undefined,
    };
    const heading = "# The Elixir or Erlang project. `iog-flake explain beam-project` lists the options.";
    const files = project ? [] : starterFiles(tool, built, { name, description }, folder);
    // Only in this folder: another part of the repository may keep sources in a `deps` of its own.
    const inFolder = (name: string) => `/${normalPath(`${folder}/${name}`).replace(/[\\*?[]/g, "\\$&")}/`;
    const purpose = needsHash ? "learn the value of `deps.hash`" : `build the ${built}`;
    return {
      settings: `${heading}\n${printNix(settings, 0, { dotted: true })}\n`,
      files: files.filter(({ path }) => disk.kind(path) === undefined),
      ignore: project ? [] : ["_build", ...(tool === "mix" ? ["deps"] : [])].map(inFolder),
      nextSteps: [{ command: `nix build .#${settings.name ?? name}`, purpose }],
    };
  },
};
