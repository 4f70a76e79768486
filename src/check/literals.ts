import type { SettingsFile } from "../components/workspace.ts";
import { type Diagnostic, error } from "../diagnostics/diagnostic.ts";

/** Nix wants some options as literals in flake.nix, so `generate` must be able to work them out. */
export function checkLiterals(file: SettingsFile): Diagnostic[] {
  const { diagnostics } = file.validate();
  if (diagnostics.length > 0) return [];
  const { options } = file.kind.options;
  const literals = Object.keys(options).filter((name) => options[name]?.literal);
  return literals.flatMap((name) => {
    const setting = file.settings.get(name);
    if (!setting.given || setting.decided) return [];
    const message = `\`${name}\` decides what is written into the generated files, so it must be known without Nix`;
    const help = "write it out, with nothing from `inputs`, `pkgs` or `system` in it";
    return [error(`${file.kind.name}/not-literal`, setting.span, message, help)];
  });
}
