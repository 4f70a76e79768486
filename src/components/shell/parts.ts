import { posix } from "node:path";
import type { Setting } from "../../options/setting.ts";
import type { ShapeOf } from "../../options/type.ts";
import { type FileKind, projectArguments } from "../component.ts";
import type { Workspace } from "../workspace.ts";
import { fragmentOptions, options } from "./schema.ts";

export type Shell = ShapeOf<typeof options>;
export type NamedShell = Shell["shells"][string];
/** The options that add up across files. */
export type Contents = ShapeOf<typeof fragmentOptions>;

export const shellFile: FileKind<Shell> = { name: "shell", title: "the shell", options, arguments: projectArguments };

export const fragmentFile: FileKind<Contents> = {
  name: "shell",
  title: "a file that the shell imports",
  options: fragmentOptions,
  arguments: projectArguments,
};

/** What one file gives to one shell. */
export interface Part {
  readonly path: string;
  readonly contents: Setting<Contents>;
  /** False when an undecided condition guards the way to it. */
  readonly certain: boolean;
}

/** An entry of `imports` that leads back to a file on the way to it. `trail` starts and ends with that file. */
export interface Cycle {
  readonly entry: Setting<string>;
  readonly trail: readonly string[];
  readonly certain: boolean;
}

export interface ComposedShell {
  /** Undefined for the file's own shell, which is `default` and each compiler's. */
  readonly name: string | undefined;
  readonly settings: Setting<NamedShell>;
  /** Each file once, after the files that it imports. */
  readonly parts: readonly Part[];
  readonly cycles: readonly Cycle[];
}

/** The file's own shell and its named ones, each with all that it imports. */
export function composeShells(settings: Setting<Shell>, workspace: Workspace): ComposedShell[] {
  // The top of the file has every option of a named shell but three, and those read as not set.
  const own = compose(undefined, settings as unknown as Setting<NamedShell>, workspace);
  const named = settings.get("shells").entries();
  return [own, ...named.map(([name, shell]) => compose(name, shell, workspace))];
}

function compose(name: string | undefined, settings: Setting<NamedShell>, workspace: Workspace): ComposedShell {
  const parts: Part[] = [];
  const cycles: Cycle[] = [];

  function visit(part: Part, before: readonly string[]): void {
    const trail = [...before, part.path];
    for (const entry of part.contents.get("imports").items()) {
      const path = fileOf(entry.value, workspace);
      const certain = part.certain && entry.certain;
      if (path === undefined) continue;
      if (trail.includes(path)) {
        cycles.push({ entry, trail: [...trail.slice(trail.indexOf(path)), path], certain });
      } else if (!parts.some((done) => done.path === path)) {
        visit({ path, contents: workspace.readSettings(fragmentFile, path).settings, certain }, trail);
      }
    }
    parts.push(part);
  }

  visit({ path: workspace.pathOf("shell"), contents: settings as Setting<Contents>, certain: settings.certain }, []);
  return { name, settings, parts, cycles };
}

/** The file that Nix's `import` reads for a path. A missing one is reported with the other missing paths. */
function fileOf(path: string | undefined, { disk }: Workspace): string | undefined {
  if (path === undefined || posix.isAbsolute(path)) return undefined;
  const file = disk.kind(path) === "folder" ? posix.join(path, "default.nix") : path;
  return disk.kind(file) === "file" ? file : undefined;
}
