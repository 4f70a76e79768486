import { type Diagnostic, error, type Fix } from "../../diagnostics/diagnostic.ts";
import { textOf } from "../../diagnostics/source.ts";
import { applyEdits } from "../../nix/edit-layout.ts";
import type { HashComment, Repository, SourceRepository } from "../../project/haskell/model.ts";
import type { HaskellNixBuild } from "../subject/builds.ts";
import type { Pins } from "../subject/pins.ts";
import { lineStart, readStanza } from "../subject/stanza.ts";
import { perHaskellNixBuild } from "../subject/subject.ts";
import { isCommit, isMapped } from "./git-dependencies.ts";
import { misreading } from "./stanzas.ts";

/** SHA-256 as Nix takes it: in its own base 32, in base 16, in base 64 or as SRI. */
const HASH = /^((sha256:)?([0-9a-df-np-sv-z]{52}|[0-9a-fA-F]{64}|[\w+/]{43}=)|sha256-[\w+/]{43}=?)$/;

type Stanza = SourceRepository | Repository;

/** `--sha256` comments that haskell.nix misses, reads as something that is no hash, or stumbles over. */
export const misplacedHashes = perHaskellNixBuild((build, { pins }) =>
  [...build.text.sourceRepositories, ...build.text.repositories].flatMap((stanza) => {
    const { unseen, fields } = readStanza(stanza.section, pins);
    const [hash] = stanza.hashes;
    if (!hash || unseen || misreading(stanza, pins)) return [];
    const read = fields.get("--sha256");
    const spoilsFields = misreading(stanza, pins, false) !== undefined;
    if (read !== undefined && HASH.test(read) && !spoilsFields) return [];
    const found = describe(stanza, hash, read, pins);
    const isHarmless = read === undefined && !spoilsFields && worksWithoutHash(stanza, build);
    return isHarmless ? { ...found, severity: "warning" as const } : found;
  }),
);

function worksWithoutHash(stanza: Stanza, build: HaskellNixBuild): boolean {
  if ("url" in stanza) return build.cardano || isMapped(build, stanza.url?.value ?? "", undefined);
  const tag = stanza.tag?.value ?? "";
  return isCommit(tag) || isMapped(build, stanza.location?.value ?? "", tag);
}

function describe(stanza: Stanza, hash: HashComment, read: string | undefined, pins: Pins): Diagnostic {
  const [, second] = stanza.hashes;
  if (second && read?.includes(second.value) && read.includes(hash.value)) {
    const message = "haskell.nix joins the two hashes of this stanza into one";
    return error("haskell-nix/misplaced-hash", second.comment, message, "remove the one that is out of date");
  }
  if (!HASH.test(hash.value)) {
    const message = "this is not a SHA-256 hash in any form that Nix takes";
    return error(
      "haskell-nix/invalid-hash",
      hash.comment,
      message,
      "`nix-prefetch-git ADDRESS COMMIT` prints the right one",
    );
  }
  let message = "haskell.nix takes the text after this hash for part of it";
  if (read === undefined) message = "haskell.nix does not see this hash";
  else if (HASH.test(read)) message = "this hash makes haskell.nix misread the fields around it";
  const help = "write `--sha256: HASH` and nothing else on the stanza's last line, indented like its fields";
  return error(
    "haskell-nix/misplaced-hash",
    hash.comment,
    message,
    help,
    second ? undefined : moveHash(stanza, hash, pins),
  );
}

/** Puts the hash right below the last field. A remark after it stays, on a line of its own. */
function moveHash({ section }: Stanza, { value, span, comment }: HashComment, pins: Pins): Fix | undefined {
  const { source } = span;
  const { text } = source;
  const last = section.children.at(-1);
  if (!last) return undefined;
  const endOfLine = (offset: number) => offset + text.slice(offset).search(/\r?\n|$/);
  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const indent = text.slice(lineStart(text, last.span.start), last.span.start);
  // haskell.nix cuts a comment at its last `--`, and adds what is left of it to the field above.
  const remark = textOf({ ...comment, start: span.end })
    .replace(/^[\s-]+/, "")
    .replace(/--+/g, "-");
  const lines = [...(remark ? [`-- ${remark}`] : []), `--sha256: ${value}`];
  const at = endOfLine(last.span.end);
  const start = lineStart(text, comment.start);
  const old = { source, start: start - (text[start - 2] === "\r" ? 2 : 1), end: endOfLine(comment.end) };
  const added = lines.map((line) => newline + indent + line).join("");
  const edits =
    old.start === at
      ? [{ span: old, text: added }]
      : [
          { span: { source, start: at, end: at }, text: added },
          { span: old, text: "" },
        ];
  // After a blank line and right above another stanza, it may be meant for that one.
  const isApart = /\n\s*\n/.test(text.slice(at, comment.start));
  const isAboveNext = /^\r?\n\S/.test(text.slice(old.end, old.end + 3));
  // A comment further down may run into the hash.
  const nameSpan = { ...section.nameSpan, source: { ...source, text: applyEdits(text, edits) } };
  if (readStanza({ ...section, nameSpan }, pins).fields.get("--sha256") !== value) return undefined;
  return { kind: "edit", title: "move the hash into place", edits, certain: !(isApart && isAboveNext) };
}
