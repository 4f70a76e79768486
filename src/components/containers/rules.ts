import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.ts";
import { listed, nearest, suggestion } from "../../diagnostics/nearest.ts";
import { type Executables, executablesOf } from "../haskell-project/facts.ts";
import type { Workspace } from "../workspace.ts";
import type { ContainersSettings, ImageSettings } from "./schema.ts";

export const isLinux = (system: string) => system.endsWith("-linux");

export function check(settings: ContainersSettings, workspace: Workspace): Diagnostic[] {
  const images = settings.get("images");
  const entries = images.entries();
  if (entries.length === 0) return [];
  const executables = workspace.uses("haskell-project") ? executablesOf(workspace) : undefined;
  const found = entries.flatMap(([name, image]) => [
    ...(executables ? checkExecutable(name, image, executables) : requireExecutable(name, image)),
    ...checkPorts(image),
  ]);
  if (workspace.systems.some(isLinux)) return found;
  const message = "images are built on Linux only, and the flake has no Linux system";
  const help = `add "x86_64-linux" to \`systems\` in ${workspace.pathOf("config")}`;
  return [...found, warning("containers/no-linux-system", images.key, message, help)];
}

function requireExecutable(name: string, image: ImageSettings): Diagnostic[] {
  const executable = image.get("executable");
  if (executable.given || !executable.decided) return [];
  const message = `the image \`${name}\` has nothing to run, since there is no Haskell project`;
  return [error("containers/no-executable", image.key, message, "set `executable` to a package")];
}

function checkExecutable(name: string, image: ImageSettings, { all, names, complete }: Executables): Diagnostic[] {
  const executable = image.get("executable");
  const wanted = executable.given
    ? executable.branches().map(({ value, span }) => ({ value, span }))
    : [{ value: executable.decided ? name : undefined, span: image.key }];

  return wanted.flatMap(({ value, span }) => {
    if (typeof value !== "string" || value.startsWith("/") || names.includes(value)) return [];
    const sharing = all.filter((one) => one.name === value).map(({ id }) => id);
    if (sharing.length > 1) {
      const message = `several packages have an executable named \`${value}\``;
      return [error("containers/unknown-executable", span, message, `set \`executable\` to ${listed(sharing, "or")}`)];
    }
    if (!complete) return [];
    const message = `the Haskell project has no executable named \`${value}\``;
    return [error("containers/unknown-executable", span, message, helpFor(value, names, executable.given))];
  });
}

function helpFor(name: string, names: readonly string[], given: boolean): string {
  if (names.length === 0) return "add an executable to the project, or set `executable` to a package";
  const choice = suggestion(name, names, "executable");
  if (!given) return `rename the image, or set \`executable\`: ${choice}`;
  return nearest(name, names) ? choice : `${choice}, or write \`pkgs.${name}\` for a package of nixpkgs`;
}

function checkPorts(image: ImageSettings): Diagnostic[] {
  return image
    .get("ports")
    .items()
    .filter(({ value }) => typeof value === "string" && Number.parseInt(value, 10) > 65535)
    .map(({ value, span }) =>
      error("containers/invalid-port", span, `\`${value}\` is not a port`, "use a number from 1 to 65535"),
    );
}
