import { error, warning } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Disk } from "../../project/disk.ts";
import { isBuildable } from "../../project/haskell/component.ts";
import { joinPath } from "../../project/haskell/glob.ts";
import type { Component, HaskellPackage } from "../../project/haskell/model.ts";
import { nixMentions, perHaskellNixBuild } from "../subject/subject.ts";

/** Each of these programs is in a package of its own name. */
const PRAGMA = /^\{-#\s*OPTIONS_GHC\b[^#]*?-pgmF[ =]*((?:hspec|tasty|sydtest)-discover)\s/m;

/** Under cabal an undeclared program is found on the PATH. A Nix build has only what the component declares. */
export const preprocessors = perHaskellNixBuild(({ project }, subject) =>
  project.packages.flatMap((pkg) =>
    pkg.components.flatMap((component) => {
      if (component.kind !== "test-suite" || isBuildable(component, {}) === false) return [];
      const { tool, span } = preprocessorOf(subject.workspace.disk, pkg, component) ?? {};
      if (!tool || !span || component.details.buildTools.some(({ value }) => value === tool)) return [];
      // hpack's `verbatim` can add the field too.
      if (pkg.hpackFile && subject.workspace.disk.text(pkg.hpackFile)?.text.includes(`${tool}:${tool}`)) return [];
      if (nixMentions(subject, tool) && nixMentions(subject, "build-tools")) return [];
      // Stack lets a package leave the tool out, so there this is no fault of the package itself.
      const isCertain =
        project.kind !== "stack" &&
        isBuildable(component, {}) &&
        pkg.conditions.length === 0 &&
        !nixMentions(subject, "buildable");
      const line = pkg.hpackFile ? `build-tools: ${tool}` : `build-tool-depends: ${tool}:${tool}`;
      const message = `the test suite \`${component.name}\` runs \`${tool}\` but does not declare it`;
      const help = `add \`${line}\` to the test suite in ${pkg.hpackFile ?? pkg.cabalFile}`;
      return (isCertain ? error : warning)("cabal/undeclared-tool", span, message, help);
    }),
  ),
);

function preprocessorOf(
  disk: Disk,
  pkg: HaskellPackage,
  { details }: Component,
): { tool: string; span: Span } | undefined {
  const [main, another] = details.mainIs;
  if (!main || another || main.conditions.length > 0) return undefined;
  const folders = details.sourceDirs.length > 0 ? details.sourceDirs.map(({ value }) => value) : ["."];
  const path = folders.map((folder) => joinPath(pkg.folder, `${folder}/${main.value}`)).find((one) => disk.kind(one));
  const source = path === undefined ? undefined : disk.text(path);
  if (!source?.text.includes("-discover")) return undefined;
  const match = PRAGMA.exec(source.text);
  // The C preprocessor may take the pragma out.
  if (!match?.[1] || /^#\s*if/m.test(source.text.slice(0, match.index))) return undefined;
  const end = match.index + match[0].length - 1;
  return { tool: match[1], span: { source, start: end - match[1].length, end } };
}
