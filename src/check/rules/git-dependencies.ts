import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.ts";
import type { Setting } from "../../options/setting.ts";
import type { Located, SourceRepository } from "../../project/haskell/model.ts";
import { definitionsOf, type HaskellNixBuild } from "../subject/builds.ts";
import type { Pin } from "../subject/pins.ts";
import { readStanza } from "../subject/stanza.ts";
import { nixMentions, perHaskellNixBuild, type Subject } from "../subject/subject.ts";
import { misreading } from "./stanzas.ts";

export function isCommit(tag: string): boolean {
  return /^[0-9a-f]{40}$/.test(tag);
}

/** Whether the arguments of haskell.nix may give the source of an address, or its hash. */
export function isMapped({ argument }: HaskellNixBuild, location: string, tag: string | undefined): boolean {
  const hashes = definitionsOf(argument("sha256map"), location);
  return [
    tag === undefined ? hashes : definitionsOf(hashes, tag),
    definitionsOf(argument("inputMap"), location),
    definitionsOf(argument("inputMap"), `${location}/${tag}`),
    definitionsOf(argument("source-repo-override"), location),
  ].some((definitions) => definitions.length > 0);
}

/** The flake input that a value such as `inputs.CHaP` is. */
export function inputBehind({ raw }: Setting, { pins, workspace }: Subject): Pin | undefined {
  const path = raw?.kind === "unknown" || raw?.kind === "set" ? (raw.reference ?? []) : [];
  const [name, ...more] = path[0] === "inputs" || workspace.adopted ? path.slice(1) : path;
  return name !== undefined && more.length === 0 ? pins.at([name]) : undefined;
}

/** Git dependencies that Nix cannot fetch, or not everywhere. */
export const gitDependencies = perHaskellNixBuild((build, subject) => [
  ...build.text.sourceRepositories.flatMap((stanza) => checkStanza(stanza, build, subject) ?? []),
  ...(build.argument("cache").length > 0 ? [] : (build.project.stack?.extraDeps ?? [])).flatMap((dependency) => {
    if (dependency.kind !== "git" || !dependency.commit || dependency.hash) return [];
    return checkUnhashed(dependency.location, dependency.commit, "# nix-sha256:", build) ?? [];
  }),
]);

function checkStanza(stanza: SourceRepository, build: HaskellNixBuild, subject: Subject): Diagnostic | undefined {
  const { section, type, location, tag, hashes } = stanza;
  if (readStanza(section, subject.pins).unseen || misreading(stanza, subject.pins)) return undefined;
  if (type?.value !== "git") {
    const help = "write `type: git`, with a git mirror if need be";
    return error("haskell-nix/not-git", type?.span ?? section.nameSpan, "haskell.nix fetches only from git", help);
  }
  if (!location) {
    const help = "add `location:` with the repository's address";
    return error("haskell-nix/incomplete-stanza", section.nameSpan, "this stanza has no `location`", help);
  }
  if (!tag) {
    const message = "haskell.nix needs a `tag`, and cannot follow a branch";
    const help = `add \`tag:\` with the commit that \`git ls-remote ${location.value} ${stanza.branch?.value ?? "HEAD"}\` prints`;
    return error("haskell-nix/incomplete-stanza", stanza.branch?.span ?? section.nameSpan, message, help);
  }
  const wrongInput = checkInput(location, tag, build, subject);
  return wrongInput ?? (hashes.length > 0 ? undefined : checkUnhashed(location, tag, "--sha256:", build));
}

/** An input under the bare address must be at the very commit that the stanza names. */
function checkInput(location: Located, tag: Located, { argument }: HaskellNixBuild, subject: Subject) {
  const [mapped, another] = definitionsOf(argument("inputMap"), location.value);
  const others = [
    ...definitionsOf(argument("inputMap"), `${location.value}/${tag.value}`),
    ...definitionsOf(argument("source-repo-override"), location.value),
  ];
  const pin = mapped?.certain && !another && others.length === 0 ? inputBehind(mapped, subject) : undefined;
  const rev = pin?.node?.locked?.rev;
  if (!pin || rev === undefined || rev === tag.value) return undefined;
  const message = `\`inputMap\` gives the input \`${pin.path.join("/")}\` for this, which is locked at ${rev}`;
  const help = `name that commit here, or make the key of \`inputMap\` "${location.value}/${tag.value}"`;
  return error("haskell-nix/input-revision", tag.span, message, help);
}

function checkUnhashed(location: Located, tag: Located, comment: string, build: HaskellNixBuild) {
  if (isMapped(build, location.value, tag.value)) return undefined;
  const prefetch = `the hash that \`nix-prefetch-git ${location.value} ${tag.value}\` prints`;
  const hashes = definitionsOf(build.argument("sha256map"), location.value);
  if (hashes.some(({ certain }) => certain)) {
    const message = "`sha256map` has this repository, but no hash for this commit";
    return error("haskell-nix/missing-map-entry", tag.span, message, `add "${tag.value}" there, with ${prefetch}`);
  }
  if (hashes.length > 0) return undefined;
  if (!isCommit(tag.value)) {
    const message = `with no hash, Nix fetches only a full commit id, and \`${tag.value}\` is not one`;
    const help = `write all 40 digits of the commit, or add a line \`${comment} HASH\` with ${prefetch}`;
    return error("haskell-nix/unpinned-dependency", tag.span, message, help);
  }
  // Fetching with no hash is the only way to a private repository.
  if (!/^https?:/.test(location.value)) return undefined;
  const message = "this git dependency has no hash, so no cache can serve it and Hydra may refuse to fetch it";
  const help = `unless the repository is private, add a line \`${comment} HASH\` with ${prefetch}`;
  return warning("haskell-nix/missing-hash", location.span, message, help);
}

/** Entries of `sha256map` that no stanza asks for. */
export const staleHashes = perHaskellNixBuild(({ project, text, argument }, subject) => {
  const inVariants = nixMentions(subject, "source-repository-package");
  // A Stack snapshot may name further repositories, and several projects may share one map.
  if (project.kind === "stack" || !text.complete || inVariants || subject.builds.length > 1) return [];
  const tags = new Map<string | undefined, Set<string | undefined>>();
  for (const { location, tag } of text.sourceRepositories) {
    tags.set(location?.value, (tags.get(location?.value) ?? new Set()).add(tag?.value));
  }
  const repositories = new Set(text.repositories.map(({ url }) => url?.value));
  const stale = ({ key }: Setting, what: string) =>
    warning("haskell-nix/unused-hash", key, `the project file does not name this ${what}`, "remove the entry");
  return argument("sha256map")
    .flatMap((map) => map.entries())
    .flatMap(([location, entry]) => {
      const used = tags.get(location);
      if (!used) return repositories.has(location) ? [] : stale(entry, "repository");
      return entry.entries().flatMap(([tag, hash]) => (used.has(tag) ? [] : stale(hash, "commit")));
    });
});
