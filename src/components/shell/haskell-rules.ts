import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.ts";
import { suggestion } from "../../diagnostics/nearest.ts";
import { haskellOf, shellNamesOf } from "../haskell-project/facts.ts";
import type { Workspace } from "../workspace.ts";
import type { ComposedShell } from "./parts.ts";

/** The rules for what a shell takes from the Haskell project. */
export function checkHaskellSide(shell: ComposedShell, workspace: Workspace): Diagnostic[] {
  return [
    ...checkName(shell, workspace),
    ...checkCompiler(shell, workspace),
    ...checkSelection(shell, workspace),
    ...checkUnused(shell, workspace),
  ];
}

function checkName({ name, settings }: ComposedShell, workspace: Workspace): Diagnostic[] {
  const { names, complete } = shellNamesOf(workspace);
  if (name !== "default" && !(name !== undefined && complete && names.includes(name))) return [];
  const [message, help] =
    name === "default"
      ? ["`default` is the shell that this file describes", "move these options to the top of the file"]
      : [
          `the Haskell project has a shell named \`${name}\` already`,
          `give this one another name, and set \`compiler = "${name}";\` in it`,
        ];
  return [error("shell/name-taken", settings.key, message, help)];
}

function checkCompiler({ settings }: ComposedShell, workspace: Workspace): Diagnostic[] {
  const { names, complete } = shellNamesOf(workspace);
  return settings
    .get("compiler")
    .branches()
    .flatMap(({ value, span }) => {
      if (typeof value !== "string" || value === "default" || !complete || names.includes(value)) return [];
      if (!workspace.uses("haskell-project")) {
        const help = `add one with \`iog-flake add haskell-project\`, or put \`"haskell.compiler.${value}"\` in \`packages\``;
        return [error("shell/unknown-compiler", span, "`compiler` needs a Haskell project", help)];
      }
      const others = names.filter((name) => name !== "default");
      const help = `add it to \`compilers\` in ${workspace.pathOf("haskell-project")}, or else ${suggestion(value, others, "name")}`;
      return [error("shell/unknown-compiler", span, `\`${value}\` is not a compiler or variant of the project`, help)];
    });
}

function checkSelection({ settings }: ComposedShell, workspace: Workspace): Diagnostic[] {
  const chosen = settings.get("haskell").get("packages").items();
  const project = chosen.length > 0 ? haskellOf(workspace) : undefined;
  if (!project?.complete) return [];
  const known = project.packages.map(({ name }) => name.value);
  return chosen.flatMap(({ value, span }) => {
    if (value === undefined || known.includes(value)) return [];
    const message = `\`${value}\` is not a local package of the project`;
    return [error("shell/unknown-package", span, message, suggestion(value, known, "package"))];
  });
}

function checkUnused({ name, settings }: ComposedShell, workspace: Workspace): Diagnostic[] {
  const isLight = name !== undefined && settings.get("withHaskell").value === false;
  if (workspace.uses("haskell-project") && !isLight) return [];
  const reason = isLight ? "`withHaskell` is false" : "there is no Haskell project";
  return (["withHoogle", "haskell"] as const)
    .filter((option) => settings.get(option).given && settings.get(option).value !== false)
    .map((option) =>
      warning("shell/no-haskell", settings.get(option).key, `\`${option}\` does nothing, as ${reason}`, "remove it"),
    );
}
