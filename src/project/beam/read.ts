/** Reads what skeletons/components/beam-project/facts.nix reads, with the same patterns. */
import type { Disk, TextFile } from "../disk.ts";
import { normalPath } from "../open-disk.ts";

export const buildTools = ["mix", "erlang.mk", "rebar3"] as const;
export type BuildTool = (typeof buildTools)[number];

export interface BeamProject {
  readonly buildTool: BuildTool;
  readonly name: string | undefined;
  /** The file that shows which tool builds it. */
  readonly marker: string;
  /** mix.exs, rebar.config or the Makefile, with its comment lines blanked. */
  readonly manifest: TextFile | undefined;
  /** The .app.src of a rebar3 project. */
  readonly appPath: string | undefined;
  /** Where its lock file is, or would be. erlang.mk has none. */
  readonly lockPath: string | undefined;
}

export const manifestNames = { mix: "mix.exs", rebar3: "rebar.config", "erlang.mk": "Makefile" };
const lockNames = { mix: "mix.lock", rebar3: "rebar.lock", "erlang.mk": undefined };

const namePatterns = {
  mix: [/[[\s]app:[ \t]*:([a-z]\w*)/, /@app[ \t]+:([a-z]\w*)/],
  rebar3: [/\{release,[ \t]*\{([a-z]\w*)/],
  "erlang.mk": [/^PROJECT[ \t]*[:?]?=[ \t]*([a-z]\w*)/m],
};

/** The project in `folder`, for the given build tool or else the first that has its files there. */
export function readBeamProject(disk: Disk, folder: string, only?: BuildTool): BeamProject | undefined {
  const inside = (name: string) => normalPath(`${folder}/${name}`);
  const appFile = disk.list(inside("src")).find((name) => name.endsWith(".app.src"));
  const markers = {
    mix: ["mix.exs"],
    "erlang.mk": ["erlang.mk", ...(only ? ["Makefile"] : [])],
    rebar3: ["rebar.config", ...(appFile ? [`src/${appFile}`] : [])],
  };
  for (const buildTool of only ? [only] : buildTools) {
    const marker = markers[buildTool].map(inside).find((path) => disk.kind(path) === "file");
    if (!marker) continue;
    const file = disk.text(inside(manifestNames[buildTool]));
    const manifest = file && { ...file, text: file.text.replace(/^[ \t]*[#%].*/gm, (line) => " ".repeat(line.length)) };
    const written = namePatterns[buildTool].map((pattern) => pattern.exec(manifest?.text ?? "")?.[1]).find(Boolean);
    const name = (buildTool === "rebar3" && appFile?.slice(0, -".app.src".length)) || written;
    const lock = lockNames[buildTool];
    const appPath = buildTool === "rebar3" && appFile ? inside(`src/${appFile}`) : undefined;
    return { buildTool, name, marker, manifest, appPath, lockPath: lock && inside(lock) };
  }
  return undefined;
}

const notProjects = new Set(["deps", "node_modules", "test", "tests", "examples", "vendor", "dist-newstyle"]);

/** The folders that hold a project: the top, or else those up to two levels below it. */
export function findBeamFolders(disk: Disk, folder = ".", depth = 2): string[] {
  if (readBeamProject(disk, folder)) return [folder];
  if (depth === 0) return [];
  return disk
    .list(folder)
    .filter((name) => !/^[._]/.test(name) && !notProjects.has(name))
    .map((name) => normalPath(`${folder}/${name}`))
    .filter((path) => disk.kind(path) === "folder" && disk.link(path) === undefined)
    .flatMap((path) => findBeamFolders(disk, path, depth - 1));
}
