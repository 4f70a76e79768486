import { error, warning } from "../../diagnostics/diagnostic.ts";
import { nearest } from "../../diagnostics/nearest.ts";
import type { Repository } from "../../project/haskell/model.ts";
import { definitionsOf, type HaskellNixBuild } from "../subject/builds.ts";
import { type Pin, revisionsIn } from "../subject/pins.ts";
import { readStanza } from "../subject/stanza.ts";
import { perHaskellNixBuild, type Rule, type Subject } from "../subject/subject.ts";
import { inputBehind, isMapped } from "./git-dependencies.ts";
import { misreading } from "./stanzas.ts";

/** Both addresses that CHaP has had. */
const CHAP = /^https:\/\/(chap\.intersectmbo\.org|input-output-hk\.github\.io\/cardano-haskell-packages)\/?$/;

/** The flake input that stands in for a package repository. */
export function inputOf({ url }: Repository, build: HaskellNixBuild, subject: Subject): Pin | undefined {
  const [mapped, another] = definitionsOf(build.argument("inputMap"), url?.value ?? "");
  if (mapped) return another ? undefined : inputBehind(mapped, subject);
  return build.cardano && CHAP.test(url?.value ?? "") ? subject.pins.at(["CHaP"]) : undefined;
}

/** A repository with neither an input nor a hash is downloaded inside a build, which has no network. */
export const unmappedRepositories = perHaskellNixBuild((build, { pins, workspace }) =>
  build.text.repositories.flatMap((repository) => {
    const { url, hashes, section } = repository;
    if (!url || !/^https?:/.test(url.value) || hashes.length > 0 || isMapped(build, url.value, undefined)) return [];
    const isChap = CHAP.test(url.value);
    if ((isChap && build.cardano) || readStanza(section, pins).unseen || misreading(repository, pins)) return [];
    const keys = build.argument("inputMap").flatMap((map) => map.entries().map(([key]) => key));
    const near = nearest(url.value, keys, 2) ?? keys.find((key) => isChap && CHAP.test(key));
    let help = `add a flake input that holds it, and \`inputMap."${url.value}" = inputs.NAME;\``;
    if (near) help = `\`inputMap\` has "${near}": the two must be the same, letter for letter`;
    else if (isChap && workspace.adopted) help = `set \`cardano = true;\` in ${workspace.pathOf("haskell-project")}`;
    const message = "`inputMap` lacks this address, so cabal will try to download it where there is no network";
    return error("haskell-nix/unmapped-repository", url.span, message, help);
  }),
);

/** CHaP's main branch holds the recipes. The index is on the branches `repo` and `index-only`. */
export const chapInput: Rule = ({ pins }) =>
  pins.from("cardano-haskell-packages").flatMap(({ declared, node }) => {
    if (declared?.url === undefined) return [];
    const { url, span, flake } = declared;
    if (/^(github:|git\+)/.test(url) && revisionsIn(url).every((name) => name === "main")) {
      const help = "end its address with `?ref=repo`";
      return warning("flake/chap-input", span, "this is CHaP's main branch, which holds no package index", help);
    }
    // Nix would not have locked it as a flake if it were none.
    if (!flake || node) return [];
    return warning("flake/chap-input", span, "this input is CHaP's index, and not a flake", "add `flake = false;`");
  });
