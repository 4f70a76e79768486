/** The documentation site. iogx gave Sphinx a fixed set of extensions, of which conf.py names those in use. */
import { posix } from "node:path";
import { printNix, rawNix } from "../../nix/print.ts";
import { indent } from "../move/layout.ts";
import type { Move } from "../move/move.ts";
import { stringOf } from "../old/code.ts";
import type { Field } from "../old/fields.ts";

const inNixpkgs = {
  recommonmark: /recommonmark/,
  "sphinxcontrib-plantuml": /plantuml/,
  "sphinxcontrib-bibtex": /bibtex/,
};
const inCompat = { "sphinx-markdown-tables": /markdown_tables/, sphinxemoji: /sphinxemoji/ };

export interface SiteOptions {
  readonly toolchain?: Field | undefined;
  /** Changes the text of the folder. */
  readonly wrap?: (text: string) => string;
}

/** `folder` is the site's folder as a string. */
export function moveSite(move: Move, folder: Field | undefined, { toolchain, wrap = String }: SiteOptions = {}): void {
  const docs = move.draft("read-the-docs");
  docs.lift(["siteDir"], folder, { wrap });
  docs.write(["sphinxArgs"], ["-W", "-n"]);
  move.notes.push(
    "The shell's `build-rtd-site` is now `build-docs`. `serve-docs` replaces the other two site scripts.",
  );
  move.retired.push(
    { pattern: /\bbuild-rtd-site\b/, message: "the script `build-rtd-site` is now `build-docs`" },
    { pattern: /\b(serve|develop)-rtd-site\b/, message: "this script is now `serve-docs`" },
  );
  if (toolchain) {
    docs.lift(["toolchain"], toolchain);
    return;
  }
  const known = stringOf(folder?.literal);
  const conf = known === undefined ? undefined : move.old.disk.text(posix.join(known, "conf.py"))?.text;
  const isNamed = (pattern: RegExp) => conf === undefined || pattern.test(conf.replace(/^\s*#.*/gm, ""));
  const named = (all: Record<string, RegExp>) => Object.entries(all).filter(([, pattern]) => isNamed(pattern));
  const own = named(inCompat).map(([name]) => move.useCompat(docs, "sphinx-extensions", name));
  const hasHaddock = isNamed(/sphinxcontrib[._]haddock|hs_?domain/);
  const more = hasHaddock ? ["haddock", "domaintools"].map((name) => `sphinxHaddock.sphinxcontrib-${name}`) : [];
  if (hasHaddock) {
    const source = `${docs.need("inputs")}.${move.pins.borrow("sphinxcontrib-haddock")}`;
    docs.bind(
      "sphinxHaddock",
      `${docs.need("pkgs")}.callPackage ${source} {\n${indent("pythonPackages = pkgs.python3Packages;")}\n}`,
    );
  }
  const packages = [...named(inNixpkgs).map(([name]) => name), ...[...own, ...more].map(rawNix)];
  if (packages.length > 0) docs.set(["pythonPackages"], printNix(packages));
}
