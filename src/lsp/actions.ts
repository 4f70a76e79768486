import { type CodeAction, CodeActionKind, type Range, type WorkspaceEdit } from "vscode-languageserver/node";
import type { Diagnostic, Fix, TextEdit } from "../diagnostics/diagnostic.ts";
import { resavedText } from "../fix/fix.ts";
import { generatedStatus } from "../flake/status.ts";
import { commandFor } from "./commands.ts";
import { published } from "./diagnostics.ts";
import type { EditorProject } from "./project.ts";
import { silencingEdit } from "./silencing.ts";

/** What mends or silences the findings on some lines of a file. */
export function actionsAt(project: EditorProject, path: string, lines: Range): CodeAction[] {
  const { diagnostics } = project.check();
  const here = diagnostics.filter(({ span }) => {
    if (span.source.path !== path) return false;
    const { start, end } = project.rangeOf(span);
    return start.line <= lines.end.line && lines.start.line <= end.line;
  });
  const quickFixes = (actionsFor: (diagnostic: Diagnostic) => CodeAction[]) =>
    here.flatMap((diagnostic) =>
      actionsFor(diagnostic).map((action) => ({
        ...action,
        kind: CodeActionKind.QuickFix,
        diagnostics: [published(diagnostic, project)],
      })),
    );
  return [
    ...quickFixes(({ fix }) => (fix ? mending(fix, project) : [])),
    ...quickFixes((diagnostic) => silencing(diagnostic, project)),
    ...(here.some(({ fix }) => fix?.kind === "generate") ? [] : generating(project)),
  ];
}

function mending(fix: Fix, project: EditorProject): CodeAction[] {
  const action = { title: sentence(fix.title), isPreferred: fix.certain };
  if (fix.kind === "edit") return [{ ...action, edit: workspaceEdit(fix.edits, project) }];
  const command = commandFor(fix, project.root);
  if (fix.kind !== "resave") return [{ ...action, command }];

  const actions: CodeAction[] = [];
  const document = project.documentAt(fix.path);
  const text = document?.getText() ?? "";
  const newText = resavedText(text.replace(/^\ufeff/, ""), fix);
  if (document && newText !== text) {
    const range = { start: document.positionAt(0), end: document.positionAt(text.length) };
    actions.push({ ...action, edit: { changes: { [document.uri]: [{ range, newText }] } } });
  }
  // Most editors keep the encoding and the line ends as a setting of the buffer, which no edit reaches.
  if (!project.unsaved.has(fix.path)) actions.push({ ...action, title: `${action.title}, on disk`, command });
  return actions;
}

function silencing(diagnostic: Diagnostic, project: EditorProject): CodeAction[] {
  const { workspace } = project.check();
  const source = workspace.disk.text(diagnostic.span.source.path);
  const edit = source && silencingEdit(diagnostic, source);
  if (!edit) return [];
  // A comment would make it an edited file.
  if (workspace.adopted && generatedStatus(workspace).some(({ path }) => path === source.path)) return [];
  return [{ title: `Silence ${diagnostic.code} here`, edit: workspaceEdit([edit], project) }];
}

/** A stale file is reported where nobody is looking, so this is offered in every file of the project. */
function generating(project: EditorProject): CodeAction[] {
  const fix = project.check().diagnostics.find(({ fix }) => fix?.kind === "generate")?.fix;
  if (fix?.kind !== "generate") return [];
  return [{ title: sentence(fix.title), kind: CodeActionKind.Source, command: commandFor(fix, project.root) }];
}

function workspaceEdit(edits: readonly TextEdit[], project: EditorProject): WorkspaceEdit {
  const changes: WorkspaceEdit["changes"] = {};
  for (const { span, text } of edits) {
    const uri = project.uriOf(span.source.path);
    changes[uri] = [...(changes[uri] ?? []), { range: project.rangeOf(span), newText: text }];
  }
  return { changes };
}

function sentence(title: string): string {
  return title.charAt(0).toUpperCase() + title.slice(1);
}
