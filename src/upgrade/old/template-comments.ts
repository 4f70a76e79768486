/**
 * iogx's templates came with many comments: links to its manual, and every option commented out. They are not the
 * user's, and would mislead in the new files. scripts/template-comments.ts lists them, by fingerprint.
 */
import { createHash } from "node:crypto";
import type { Comment } from "../../nix/ast.ts";
import { startsLine } from "../../nix/syntax/characters.ts";
import type { OldFile } from "./code.ts";
import known from "./template-comments.json" with { type: "json" };

export function commentFingerprint(comment: string): string {
  return createHash("sha256").update(comment.replace(/\s+/g, "")).digest("base64url").slice(0, 6);
}

/** Comments on consecutive lines. */
export function paragraphsOf({ syntax, text }: OldFile): Comment[][] {
  const paragraphs: Comment[][] = [];
  for (const comment of syntax.comments) {
    const last = paragraphs.at(-1);
    const gap = last && text.slice(last.at(-1)?.end, comment.start);
    const joins = gap !== undefined && /^[ \t]*\n[ \t]*$/.test(gap) && startsLine(text, last?.[0]?.start ?? 0);
    if (joins) last?.push(comment);
    else paragraphs.push([comment]);
  }
  return paragraphs;
}

const found = new WeakMap<OldFile, Set<Comment>>();

/** The paragraphs that are the template's from first line to last, and any other line that links to iogx's manual. */
export function templateComments(file: OldFile): Set<Comment> {
  let comments = found.get(file);
  if (!comments) {
    const fingerprints = new Set(known.join(" ").split(" "));
    const textOf = ({ start, end }: Comment) => file.text.slice(start, end);
    const isKnown = (comment: Comment) => fingerprints.has(commentFingerprint(textOf(comment)));
    const dropped = paragraphsOf(file).flatMap((paragraph) =>
      paragraph.every(isKnown) ? paragraph : paragraph.filter((one) => isKnown(one) && /iogx/i.test(textOf(one))),
    );
    comments = new Set(dropped);
    found.set(file, comments);
  }
  return comments;
}
