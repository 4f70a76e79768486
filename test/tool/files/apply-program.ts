// A smallest writing command, for faults.test.ts to kill: `apply-program ROOT PLAN`. It prints the codes of a refusal.
import { Refusal } from "../../../src/diagnostics/diagnostic.ts";
import { applyPlan } from "../../../src/files/apply.ts";
import { effectiveChanges } from "../../../src/files/changes.ts";
import { recoverInterrupted } from "../../../src/files/recover.ts";
import { openDisk } from "../../../src/project/open-disk.ts";

const [root, plan] = process.argv.slice(2);
try {
  recoverInterrupted(root);
  const disk = openDisk(root);
  applyPlan(root, effectiveChanges(disk, JSON.parse(plan)), disk);
} catch (cause) {
  if (!(cause instanceof Refusal)) throw cause;
  process.stdout.write(cause.diagnostics.map(({ code }) => code).join(" "));
  process.exitCode = 1;
}
