import { type Diagnostic, error, replaceWith, warning } from "../../diagnostics/diagnostic.ts";
import { textOf } from "../../diagnostics/source.ts";
import { evaluateCondition } from "../../project/haskell/condition.ts";
import type { Field, Repository, SourceRepository } from "../../project/haskell/model.ts";
import { fieldValue } from "../../project/haskell/values.ts";
import { saveWithLf } from "../../project/saved-form.ts";
import type { Pins } from "../subject/pins.ts";
import { readStanza, type StanzaReading } from "../subject/stanza.ts";
import { perHaskellNixBuild } from "../subject/subject.ts";

const CRLF_READ_SINCE = "2026-07-26T13:48:54Z";

/** The fields that haskell.nix takes out of the stanzas. */
const needed = new Set(["type", "location", "tag", "subdir", "url"]);

/** A generated flake removes the carriage returns itself. */
export const lineEnds = perHaskellNixBuild(({ project, text }, { workspace, pins }) => {
  if (workspace.adopted || !pins.haskellNixIsBefore(CRLF_READ_SINCE)) return [];
  const stanza = [...text.sourceRepositories, ...text.repositories].find(({ section: { span } }) => {
    return span.source === project.files[0]?.file && textOf(span).includes("\r\n");
  });
  if (!stanza) return [];
  const { nameSpan } = stanza.section;
  const { path } = nameSpan.source;
  const message = "this file has CRLF line ends, with which the locked haskell.nix misreads this stanza";
  const help = `save it with LF line ends, and keep them with \`${path} text eol=lf\` in .gitattributes`;
  return [error("haskell-nix/line-ends", nameSpan, message, help, saveWithLf(path))];
});

/** Stanzas that are fine for cabal, and that haskell.nix reads in another way. */
export const misreadStanzas = perHaskellNixBuild(({ text }, { pins }) =>
  [...text.sourceRepositories, ...text.repositories].flatMap((stanza) => misreading(stanza, pins) ?? []),
);

/** The first difference only, since the others tend to follow from it. What a hash comment spoils has its own rule. */
export function misreading(
  stanza: SourceRepository | Repository,
  pins: Pins,
  withoutHashes = true,
): Diagnostic | undefined {
  const reading = readStanza(stanza.section, pins, withoutHashes);
  if (reading.unseen) return unseenStanza(stanza, reading);
  const fields = stanza.section.children.filter((entry) => entry.kind === "field");
  for (const field of fields.filter(({ name }) => needed.has(name))) {
    const found = misreadField(field, fields, reading, stanza.hashes.length > 0);
    if (found) return found;
  }
  return undefined;
}

function unseenStanza({ section, conditions }: SourceRepository | Repository, { unseen }: StanzaReading) {
  const applies = evaluateCondition(conditions, {});
  // Nix builds for none of these by default, and cabal skips the stanza too.
  const isElsewhere = (os: string, arch: string) => evaluateCondition(conditions, { os, arch }) === false;
  if (["linux", "osx"].every((os) => isElsewhere(os, "x86_64") && isElsewhere(os, "aarch64"))) return undefined;
  const report = applies ? error : warning;
  const message = "haskell.nix does not see this stanza, so cabal will try to download it where there is no network";
  const update = section.name === "repository" ? "" : ", or update haskell.nix";
  const help =
    unseen === "indented"
      ? `move it out of any \`if\`, to the start of the line${update}`
      : section.name === "repository"
        ? "write `repository` in lower case, with a space before the name"
        : "write `source-repository-package` in lower case and alone on its line, with no space after it and no tab";
  return report("haskell-nix/unseen-stanza", section.nameSpan, message, help);
}

function misreadField(
  field: Field,
  all: readonly Field[],
  { fields, end }: StanzaReading,
  hasHash: boolean,
): Diagnostic | undefined {
  const { name, nameSpan } = field;
  const misread = (message: string, help: string) => error("haskell-nix/misread-stanza", nameSpan, message, help);
  if (nameSpan.start >= end) {
    const stop = /[^\r\n]*/.exec(nameSpan.source.text.slice(end, nameSpan.end))?.[0] ?? "";
    if (/^ *\t/.test(stop)) return misread("haskell.nix does not read a line that a tab indents", "indent with spaces");
    const [cause, help] = stop.trim() === "" ? ["blank line", "remove that line"] : ["comment", "indent the comment"];
    return misread(`haskell.nix ends the stanza at the ${cause} above, and so misses \`${name}\``, help);
  }
  if (textOf(nameSpan) !== name) {
    const fix = replaceWith(nameSpan, name, `change to \`${name}\``, false);
    return { ...misread("haskell.nix knows this field only in lower case", `write \`${name}\``), fix };
  }
  const read = fields.get(name);
  if (read === undefined) {
    return misread(
      `haskell.nix does not find \`${name}\` here`,
      "indent all lines of the stanza alike, with no space before a `:`",
    );
  }
  // Only `subdir` may be given more than once.
  const values = all.filter((other) => other.name === name).map((other) => fieldValue(other).value);
  const meant = name === "subdir" ? values.join(" ") : (values.at(-1) ?? "");
  const spaced = (value: string) => value.trim().split(/\s+/).join(" ");
  if (name === "subdir" ? spaced(read) === spaced(meant) : read === meant) return undefined;
  const help = "give the field once, on one line, with no space after its value and no comment right below it";
  const found = misread(`haskell.nix reads this field as ${JSON.stringify(read)}`, help);
  // With a hash, a cache may have the source, so that the address and the commit are never tried.
  const mayWork = name !== "type" && read.trim() === meant && hasHash;
  return mayWork ? { ...found, severity: "warning" } : found;
}
