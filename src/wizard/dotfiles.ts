/** Lines for .gitignore and .envrc, which are the user's: what is in them stays as it is. */
import { listed } from "../diagnostics/nearest.ts";
import { shellWord } from "../diagnostics/shell-word.ts";
import type { Draft } from "./draft.ts";
import { isTaken } from "./obstacles.ts";

export function addIgnoreRules(draft: Draft, rules: readonly string[]): void {
  // A rule that is there with other slashes, or negated, shows that its owner has thought about it.
  const subject = (rule: string) => rule.trim().replace(/^!?(\*\*)?\/?|\/\*?$/g, "");
  const known = new Set(draft.after.disk.text(".gitignore")?.text.split("\n").map(subject));
  const missing = rules.filter((rule) => !known.has(subject(rule)) && known.add(subject(rule)));
  append(draft, ".gitignore", missing, "what git leaves out");
}

export function addToEnvrc(draft: Draft): void {
  const { disk, tool } = draft.after;
  const entry = /^[^#\n]*\b(use[ _](?:flake|nix|devenv)|lorri direnv)\b/m.exec(disk.text(".envrc")?.text ?? "")?.[1];
  if (entry === undefined) {
    // By itself direnv watches only flake.nix and flake.lock.
    append(
      draft,
      ".envrc",
      [`watch_file ${shellWord(tool.folder)}/*.nix`, "use flake"],
      "enters the shell, with direnv",
    );
  } else if (!entry.endsWith("flake")) {
    draft.notes.push(`.envrc has \`${entry}\`. Change that to \`use flake\` for direnv to enter the new shell.`);
  }
}

function append(draft: Draft, path: string, lines: readonly string[], purpose: string): void {
  if (lines.length === 0) return;
  const { disk } = draft.after;
  const file = disk.text(path);
  // Writing would change the bytes of a file in another encoding, or a file that other projects share.
  if (isTaken(disk, path) && (!file?.encoding.startsWith("utf-8") || disk.link(path) !== undefined)) {
    const unsuited = file ? "is not UTF-8 text" : "cannot be read";
    const reason = disk.link(path) === undefined ? unsuited : "is a symlink";
    draft.notes.push(`${path} ${reason}, so it is left alone. Add ${listed(lines)} to it yourself.`);
    return;
  }
  const old = file?.text ?? "";
  const newline = old.includes("\r\n") ? "\r\n" : "\n";
  const gap = old === "" ? "" : newline.repeat(old.endsWith("\n") ? 1 : 2);
  const text = (file?.encoding === "utf-8-bom" ? "\ufeff" : "") + old + gap + lines.join(newline) + newline;
  const added = lines.length === 1 ? "1 more line" : `${lines.length} more lines`;
  draft.add([{ kind: "write", path, text }], file ? `${added}, after yours` : purpose);
}
