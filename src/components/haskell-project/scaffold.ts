import { posix } from "node:path";
import { listed } from "../../diagnostics/nearest.ts";
import type { Change } from "../../files/plan.ts";
import { nixPath, printNix, rawNix } from "../../nix/print.ts";
import type { Disk } from "../../project/disk.ts";
import { joinPath } from "../../project/haskell/glob.ts";
import type { HaskellProject } from "../../project/haskell/model.ts";
import { readHaskellProject } from "../../project/haskell/read.ts";
import { openDisk } from "../../project/open-disk.ts";
import type { ConfirmQuestion, ListQuestion, Scaffold, SelectQuestion, TextQuestion } from "../scaffold.ts";
import { currentSeries, releasesOf, seriesOf, usualSeries } from "./compilers.ts";
import { baseAllows, findCompilers, findLayout, type Layout, usesChap } from "./detect.ts";
import { askForCompletions, completionsQuestion } from "./executables/scaffold.ts";
import { packageNameFrom, projectFileFor, starterFiles } from "./starter.ts";

const aliases = currentSeries.map(({ alias }) => alias);

const src: TextQuestion = {
  kind: "text",
  flag: "src",
  message: "Which folder holds the Haskell project?",
  validate: (folder) =>
    /^(\/|\.\.(\/|$))/.test(posix.normalize(folder))
      ? "name a folder inside the project, such as `backend`"
      : undefined,
};

const backend: SelectQuestion = {
  kind: "select",
  flag: "backend",
  flagOnly: true,
  message: "What should build it?",
  choices: [
    { value: "haskell.nix", hint: "follows Cabal's plan" },
    { value: "nixpkgs", hint: "uses the versions that nixpkgs has" },
  ],
};

const compilers: ListQuestion = {
  kind: "list",
  flag: "compilers",
  message: "Which compilers? The first is the default.",
  choices: currentSeries.map(({ alias, version }) => ({ value: alias, hint: `GHC ${version.join(".")}` })),
  validate: (name) =>
    releasesOf(name).length > 0 && aliases.includes(seriesOf(name)?.alias ?? "")
      ? undefined
      : `\`${name}\` is not a supported compiler: choose from ${listed(aliases)}, or a release such as \`ghc967\``,
};

const crossTargets: ListQuestion = {
  kind: "list",
  flag: "cross-targets",
  message: "Build for other platforms too?",
  mayBeEmpty: true,
  choices: [
    { value: "windows" },
    { value: "static", hint: "Linux executables that need no libraries" },
    { value: "javascript", hint: "any GHC but 9.10" },
    { value: "wasm", hint: "GHC 9.12 and later" },
  ],
};

const cardano: ConfirmQuestion = { kind: "confirm", flag: "cardano", message: "Use Cardano's packages (CHaP)?" };
const profiling: ConfirmQuestion = { kind: "confirm", flag: "profiling", message: "Add a build with profiling?" };
const coverage: ConfirmQuestion = { kind: "confirm", flag: "coverage", message: "Add test coverage reports?" };

/** Cardano's libraries reach each new compiler late. */
const usualCompiler = (isCardano: boolean) => (isCardano ? "ghc96" : usualSeries);

/** The project in a folder, as it will be with `added`. */
function projectIn(disk: Disk, folder: string, added: Change | undefined): HaskellProject | undefined {
  const view = added?.kind === "write" ? openDisk(disk.root, new Map([[added.path, added.text]])) : disk;
  return readHaskellProject(view, folder);
}

function missingProjectFile({ loose, folders }: Layout, folder: string): Change | undefined {
  return loose && folder === "." ? projectFileFor(folders) : undefined;
}

function findingsOf(disk: Disk, project: HaskellProject, { loose }: Layout): string[] {
  const { packages, projectFile, folder } = project;
  const count = packages.length === 1 ? `the package ${packages[0]?.name.value}` : `${packages.length} packages`;
  const place = loose ? undefined : (projectFile ?? (folder === "." ? undefined : `${folder}/`));
  const { names, source } = findCompilers(disk, project, usualCompiler(usesChap(project)));
  return [
    place ? `${count} in ${place}` : count,
    ...(source ? [`${names.join(", ")} (${source})`] : []),
    ...(usesChap(project) ? ["Cardano's packages (CHaP)"] : []),
  ];
}

export const scaffold: Scaffold = {
  questions: [src, backend, compilers, cardano, crossTargets, profiling, coverage, completionsQuestion],

  detect(disk) {
    const layout = findLayout(disk);
    const project = projectIn(disk, layout.src, missingProjectFile(layout, layout.src));
    if (!project) return { suggested: !["mix.exs", "rebar.config", "erlang.mk"].some((file) => disk.kind(file)) };
    const main = project.packages.length === 1 ? project.packages[0] : undefined;
    return {
      suggested: true,
      findings: findingsOf(disk, project, layout),
      ...(main && { name: main.name.value }),
      ...(main?.synopsis && { description: main.synopsis }),
    };
  },

  async create(context) {
    const { ask, disk } = context;
    const layout = findLayout(disk);
    const folder = joinPath(
      ".",
      await ask({ ...src, flagOnly: layout.folders.length < 2 || layout.loose }, layout.src),
    );
    const projectFile = missingProjectFile(layout, folder);
    const project = projectIn(disk, folder, projectFile);

    const chosenBackend = await ask(backend, "haskell.nix");
    const isHaskellNix = chosenBackend === "haskell.nix";
    const hasChap = project !== undefined && usesChap(project);
    const isCardano = await ask({ ...cardano, flagOnly: !isHaskellNix || !!project }, isHaskellNix && hasChap);
    const usual = usualCompiler(isCardano);
    const chosen = await ask(compilers, project ? findCompilers(disk, project, usual).names : [usual]);
    const targets = await ask({ ...crossTargets, flagOnly: !isHaskellNix }, []);
    const isProfiled = await ask(profiling, false);
    const isMeasured = await ask(coverage, false);
    const executables = await askForCompletions(project, ask);

    const fitsNone = project?.kind !== "stack" && project && !currentSeries.some((one) => baseAllows(project, one));
    const settings = printNix(
      {
        name: context.name,
        src: folder === "." ? undefined : nixPath(posix.relative(context.folder, folder)),
        backend: isHaskellNix ? undefined : chosenBackend,
        compilers: [...new Set(chosen)],
        cardano: isCardano || undefined,
        crossTargets: targets.length > 0 ? targets : undefined,
        profiling: isProfiled || undefined,
        coverage: isMeasured ? { enable: true } : undefined,
        executables,
        cabalProjectLocal: fitsNone && isHaskellNix ? rawNix('"allow-newer: base"') : undefined,
      },
      0,
      { dotted: true },
    ).replace(
      /^ {2}cabalProjectLocal/m,
      "  # The project's bounds on base allow no compiler that is still supported.\n$&",
    );

    const name = packageNameFrom(context.name);
    return {
      settings: `# The Haskell project. \`iog-flake explain haskell-project\` lists the options.\n${settings}\n`,
      files: project ? [projectFile ?? []].flat() : starterFiles(context, folder, isCardano),
      ignore:
        project?.kind === "stack" ? [".stack-work/"] : ["dist-newstyle/", ...(project ? [] : ["cabal.project.local"])],
      nextSteps: [
        ...(project ? [] : [{ command: "nix run", purpose: `build and run ${name}` }]),
        { command: "nix flake check", purpose: "build and run the tests" },
      ],
    };
  },
};
