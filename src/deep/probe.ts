import { realpathSync } from "node:fs";
import { posix, resolve } from "node:path";
import type { SettingsFile } from "../components/workspace.ts";
import { wiringsOf } from "../flake/files.ts";
import { printComponents } from "../flake/print.ts";
import { installedPath } from "../installation.ts";
import { asOneTerm, nixPath, nixString } from "../nix/print.ts";
import { printGuards } from "../options/guards.ts";
import type { OpenWorkspace } from "../workspace/open.ts";

/** A file's path, and then the names and list positions that lead to a value in it. */
export type ValuePath = readonly (string | number)[];

/**
 * A Nix expression, for the project's folder, that forces every value of `files`. It takes only the inputs from the
 * flake and reads the files where they are, so that Nix's errors name the user's own paths and not copies in the store.
 */
export function printProbe(
  workspace: OpenWorkspace,
  files: readonly SettingsFile[],
  system: string,
  skipped: readonly ValuePath[],
): string {
  // package.json ships these as files of their own.
  const skeleton = (...steps: string[]) => nixString(installedPath("skeletons", ...steps));
  const readings = files.map(
    ({ kind, path }) => `${nixString(path)} = (import ${skeleton("components", "lib", "settings.nix")} {
      name = ${nixString(kind.name)};
      options = builtins.toFile "options.nix" ${nixString(printGuards(kind.title, kind.options))};
      settings = ${asOneTerm(nixPath(path).text)};
      root = ./.;
      arguments = offer [ ${kind.arguments.map(nixString).join(" ")} ];
    }).given;`,
  );
  const project = workspace.uses("haskell-project") ? "inherit (parts) project; inherit (parts.project) compiler;" : "";
  return `let
    flake = builtins.getFlake ${nixString(flakeAddress(workspace))};
    inputs = flake.inputs // { self = flake; };
    ${printComponents(workspace, wiringsOf(workspace))}
    system = ${nixString(system)};
    parts = components.\${system};
    offered = { inherit inputs system; inherit (inputs.nixpkgs) lib; inherit (parts) pkgs; ${project} };
    offer = names: removeAttrs offered (builtins.attrNames (removeAttrs offered names));
  in builtins.trace "iog-flake forces []" (builtins.seq flake.inputs (import ${skeleton("deep", "force.nix")} {
    skipped = [ ${skipped.map((path) => nixString(JSON.stringify(path))).join(" ")} ];
    files = { ${readings.join("\n")} };
  }))`;
}

/** Named as a plain path, a git work tree would be copied to the store with all that it ignores. */
function flakeAddress({ disk, git }: OpenWorkspace): string {
  const encoded = (path: string) => path.split("/").map(encodeURIComponent).join("/");
  if (!git) return `path:${encoded(disk.root)}`;
  const top = resolve(realpathSync(disk.root), posix.relative(`/${git.prefix}`, "/"));
  return `git+file://${encoded(top)}?shallow=1${git.prefix && `&dir=${encoded(git.prefix)}`}`;
}
