import { type Diagnostic, error, type Fix, warning } from "../../diagnostics/diagnostic.ts";
import { textOf } from "../../diagnostics/source.ts";
import type { HashComment, Repository, SourceRepository } from "../../project/haskell/model.ts";
import type { Pins } from "../subject/pins.ts";
import { lineStart, readStanza } from "../subject/stanza.ts";
import { perHaskellNixBuild } from "../subject/subject.ts";
import { isCommit, isMapped } from "./git-dependencies.ts";

/** SHA-256 as Nix takes it: in its own base 32, in base 16, in base 64 or as SRI. */
const HASH = /^((sha256:)?([0-9a-df-np-sv-z]{52}|[0-9a-fA-F]{64}|[\w+/]{43}=)|sha256-[\w+/]{43}=?)$/;

type Stanza = SourceRepository | Repository;

/** `--sha256` comments that haskell.nix misses, or reads as something that is no hash. */
export const misplacedHashes = perHaskellNixBuild((build, { pins }) =>
  [...build.text.sourceRepositories, ...build.text.repositories].flatMap((stanza) => {
    const location = "url" in stanza ? stanza.url : stanza.location;
    const tag = "tag" in stanza ? stanza.tag?.value : undefined;
    const found = location && hashProblem(stanza, pins, tag !== undefined && isCommit(tag));
    if (!found) return [];
    return isMapped(build, location.value, tag) ? { ...found, severity: "warning" as const } : found;
  }),
);

function hashProblem(stanza: Stanza, pins: Pins, worksWithout: boolean): Diagnostic | undefined {
  const [hash, second] = stanza.hashes;
  const { unseen, fields } = readStanza(stanza.section, pins);
  const read = fields.get("--sha256");
  if (!hash || unseen || (read !== undefined && HASH.test(read))) return undefined;
  if (read !== undefined && second && read.includes(second.value) && read.includes(hash.value)) {
    const message = "haskell.nix joins the two hashes of this stanza into one";
    return error("haskell-nix/misplaced-hash", second.comment, message, "remove the one that is out of date");
  }
  if (!HASH.test(hash.value)) {
    const help = "`nix-prefetch-git ADDRESS COMMIT` prints the right one";
    const report = read === undefined && worksWithout ? warning : error;
    return report(
      "haskell-nix/invalid-hash",
      hash.comment,
      "this is not a SHA-256 hash in any form that Nix takes",
      help,
    );
  }
  const help = "write `--sha256: HASH` and nothing else on the stanza's last line, indented like its fields";
  const fix = second ? undefined : moveHash(stanza, hash);
  if (read !== undefined) {
    return error(
      "haskell-nix/misplaced-hash",
      hash.comment,
      "haskell.nix takes the text after this hash for part of it",
      help,
      fix,
    );
  }
  const report = worksWithout ? warning : error;
  return report("haskell-nix/misplaced-hash", hash.comment, "haskell.nix does not see this hash", help, fix);
}

/** Puts the hash right below the last field. A remark after it stays, on a line of its own. */
function moveHash({ section }: Stanza, { value, span, comment }: HashComment): Fix | undefined {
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
  const old = { source, start: lineStart(text, comment.start) - newline.length, end: endOfLine(comment.end) };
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
  // A comment further down that runs into the hash would do so still.
  const isFollowed = /^\r?\n +(--.*--|\s+--)/.test(text.slice(old.end, endOfLine(old.end + newline.length)));
  return { kind: "edit", title: "move the hash into place", edits, certain: !(isApart && isAboveNext) && !isFollowed };
}
