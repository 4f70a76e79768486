import { basename } from "node:path";
import { config } from "../../components/config/index.ts";
import { warning } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source.ts";
import { literalText, spanIn } from "../subject/flake.ts";
import type { Rule } from "../subject/subject.ts";

const DESCRIPTION = "Change the description field in ";
const NAME = "my-project";

/** Text of iogx's templates that was never replaced. */
export const placeholders: Rule = ({ workspace, flake, builds }) => {
  const found: [Span, string][] = [];
  const written = flake?.top.members?.get("description")?.expr;
  if (flake && written && literalText(written)?.startsWith(DESCRIPTION)) {
    found.push([spanIn(flake.file.source, written), "description"]);
  }
  const description = workspace.settingsOf(config)?.get("description");
  if (description?.value?.startsWith(DESCRIPTION)) found.push([description.span, "description"]);
  for (const build of builds) {
    const name = build.backend === "haskell.nix" && build.argument("name").find(({ value }) => value === NAME);
    const isMeant = () =>
      basename(workspace.disk.root) === NAME || build.project.packages.some((pkg) => pkg.name.value === NAME);
    if (name && !isMeant()) found.push([name.span, "name"]);
  }
  return found.map(([span, what]) =>
    warning("flake/placeholder", span, `this ${what} is still the template's`, "write your project's own"),
  );
};
