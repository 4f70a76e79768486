/** Old output names that Nix code reads through `self`. They have to go on working. */
import { staticSteps } from "../../nix/names.ts";
import type { Move } from "../move/move.ts";
import { walkCode, wholeOf } from "../old/references.ts";

/** Whether some file that knows `self` selects the output, such as `packages.unit`, with or without a system. */
export function readThroughSelf(move: Move): (output: string) => boolean {
  const paths = new Set<string>();
  for (const file of move.reached) {
    if (!/\bself\b/.test(file.text)) continue;
    walkCode(wholeOf(file), ({ expr }) => {
      if (expr.kind !== "select") return;
      const origin = file.names.originOf(expr.subject);
      const before = origin
        ? [origin.base.name, ...origin.path]
        : expr.subject.kind === "select"
          ? staticSteps(expr.subject.path)
          : [];
      const steps = [...before, ...expr.path.flatMap((key) => (key.kind === "static" ? [key.name] : []))];
      const inner = expr.subject.kind === "select" ? file.names.originOf(expr.subject.subject)?.base.name : undefined;
      const all = [inner, ...steps].filter((step) => step && step !== "outputs" && !/^\w+-(linux|darwin)$/.test(step));
      const [group, name] = all.includes("self") ? all.slice(all.lastIndexOf("self") + 1) : [];
      paths.add(`${group}`).add(`${group}.${name}`);
    });
  }
  return (output) => paths.has(output);
}
