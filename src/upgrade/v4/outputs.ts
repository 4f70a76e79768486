/** The list that `outputs` returned. The project and the shell in it become components, and the rest stays code. */
import type { Move } from "../move/move.ts";
import { type Code, meaning } from "../old/code.ts";
import { fieldsOfSet } from "../old/fields.ts";
import { type Intercept, OutputsFile } from "../settings/outputs.ts";
import { callsOf, type LibraryCall, listParts } from "./calls.ts";
import { canLift, moveProject, type Project } from "./project.ts";
import { moveShellArguments } from "./shell.ts";
import { PROJECT, SHELL } from "./terms.ts";

export interface Outputs {
  readonly own: OutputsFile;
  readonly project: Project | undefined;
  /** Whether the list held that project's ready-made `flake`. */
  readonly hasFlake: boolean;
  readonly needsHaskellNix: boolean;
}

/** `outputs` is the function. */
export function moveOutputs(move: Move, outputs: Code): Outputs {
  const { old } = move;
  const { file, expr } = outputs;
  const body = { file, expr: expr.kind === "function" ? expr.body : expr };
  const parts = listParts(move, body);
  const sets = parts.filter(({ isList }) => !isList).map(({ code }) => code);

  const candidates = callsOf(move, "mkHaskellProject", outputs).filter((call) => canLift(move, call));
  const chosen = candidates.find((call) => sets.some((set) => isFlakeOf(move, set, call))) ?? candidates[0];
  const project = chosen && moveProject(move, chosen);
  const shell = chosen ? undefined : defaultShell(move, sets, callsOf(move, "mkShell", outputs));
  if (shell) old.keepUnlessWhole(shell.call);
  const needsHaskellNix = shell !== undefined && moveShellArguments(move, shell.argument, undefined);
  if (shell) old.claim(shell.call, meaning(SHELL));

  const own = new OutputsFile(move, "per-system-outputs");
  const nameOf = (code: Code | undefined) => {
    const found = code && old.meaningOf(code, true);
    return found && [found.root, ...found.path].join(".");
  };
  const intercept: Intercept = (path, field) => {
    const value = nameOf(
      field.value ?? (field.entries[0].below.length + 1 === path.length ? field.entries[0].value : undefined),
    );
    if (value === "repoRoot") {
      own.draft.keepAsComment(field, "This showed the repository's files in `nix repl`:");
      return true;
    }
    const [group, name, more] = path;
    const made = name === "default" ? [SHELL, `${PROJECT}.devShell`] : [`${PROJECT}.variants.${name}.devShell`];
    return group === "devShells" && !more && made.includes(value ?? "");
  };
  let hasFlake = false;
  for (const { code, isList } of parts) {
    if (isList) own.addAll(code);
    else if (nameOf(code) === `${PROJECT}.flake` && !hasFlake && !own.mayDefine(["devShells", "default"]))
      hasFlake = true;
    else own.add(code, intercept);
  }
  if (move.has(own.component)) move.setHome(file, own.draft);
  return { own, project, hasFlake, needsHaskellNix };
}

function isFlakeOf({ old }: Move, set: Code, { call }: LibraryCall): boolean {
  return old.supposing(call, meaning(PROJECT), () => old.meaningOf(set, true)?.root === PROJECT);
}

function defaultShell({ old }: Move, sets: readonly Code[], calls: readonly LibraryCall[]): LibraryCall | undefined {
  const shells = sets.flatMap(
    (set) => fieldsOfSet(old, old.peek(set))?.get("devShells")?.members?.get("default")?.value ?? [],
  );
  const last = shells.at(-1);
  return last && calls.find(({ call }) => old.resolve(last).expr === call.expr);
}
