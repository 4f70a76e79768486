/** Completion and hover in the protocol's terms. */
import { type CompletionItem, CompletionItemKind, type Hover, type Position } from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Range } from "../nix/ast.ts";
import { type Completion, completionsAt } from "./completion.ts";
import { editedFile } from "./edited-file.ts";
import { hoverAt } from "./hover.ts";
import type { EditorProject } from "./project.ts";

export interface OpenFile {
  readonly project: EditorProject;
  readonly path: string;
  readonly document: TextDocument;
}

const icons: Record<Completion["kind"], keyof typeof CompletionItemKind> = {
  option: "Property",
  name: "Field",
  string: "EnumMember",
  keyword: "Keyword",
  argument: "Variable",
};

export function complete({ project, path, document }: OpenFile, position: Position): CompletionItem[] {
  const file = editedFile(project.root, project.unsaved, path);
  const completions = file ? completionsAt(file, textOf(document), document.offsetAt(position)) : [];
  return completions.map((completion) => ({
    label: completion.name,
    kind: CompletionItemKind[icons[completion.kind]] as CompletionItemKind,
    detail: completion.detail,
    documentation: completion.documentation && { kind: "markdown", value: completion.documentation },
    textEdit: { range: rangeIn(document, completion), newText: completion.text },
  }));
}

export function hover({ project, path, document }: OpenFile, position: Position): Hover | null {
  const file = editedFile(project.root, project.unsaved, path);
  const found = file && hoverAt(file, textOf(document), document.offsetAt(position));
  return found ? { contents: { kind: "markdown", value: found.markdown }, range: rangeIn(document, found) } : null;
}

/** A space in place of a byte-order mark keeps every offset. */
function textOf(document: TextDocument): string {
  return document.getText().replace(/^\ufeff/, " ");
}

function rangeIn(document: TextDocument, { start, end }: Range) {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}
