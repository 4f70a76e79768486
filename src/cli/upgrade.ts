import { join } from "node:path";
import { error, Refusal } from "../diagnostics/diagnostic.ts";
import { listed } from "../diagnostics/nearest.ts";
import { printable } from "../diagnostics/render/printable.ts";
import { wholeFile } from "../diagnostics/source.ts";
import { diffPlan } from "../files/diff.ts";
import { recoverInterrupted } from "../files/recover.ts";
import { FORMAT } from "../flake/header.ts";
import { parseNix } from "../nix/parse.ts";
import type { Disk } from "../project/disk.ts";
import { iogxSubfolders } from "../project/iogx.ts";
import { openDisk } from "../project/open-disk.ts";
import { describeUpgrade, upgradeAsJson } from "../upgrade/report.ts";
import { applyUpgrade, faultsAfter, planUpgrade, requireCommitted, type Upgrade } from "../upgrade/upgrade.ts";
import { Cancelled } from "../wizard/interview.ts";
import { type Command, exitStatus, type Given, isOn, textFlag } from "./command.ts";
import { converse } from "./conversation.ts";
import { folderOperand, projectRoot } from "./project.ts";
import { inform, informOf, print } from "./terminal.ts";

export const upgrade: Command = {
  summary: "Move a flake from iogx, or from an older iog-flake, keeping its pins",
  operands: [folderOperand],
  flags: [
    { name: "dry-run", description: "Print the plan and a diff, and write nothing" },
    { name: "check", description: "Write nothing, and exit with 1 if an upgrade is due" },
    { name: "yes", short: "y", description: "Do not ask before writing" },
    { name: "force", description: "Change files even if they have uncommitted edits" },
    { name: "format", choices: ["text", "json"], description: "How to print the result" },
  ],
  examples: [
    { command: "iog-flake upgrade --dry-run", purpose: "See what would change" },
    { command: "iog-flake upgrade", purpose: "Upgrade, after showing the plan" },
    { command: "iog-flake upgrade --check", purpose: "In CI" },
  ],
  async run(given) {
    const root = projectRoot(given.operands[0]);
    const onlyLooks = isOn(given, "dry-run") || isOn(given, "check");
    if (!onlyLooks) informOf(recoverInterrupted(root));
    const disk = openDisk(root);
    const planned = planUpgrade(disk);
    if (!planned || planned.plan.length === 0) return nothingDue(disk, given, planned);
    if (!onlyLooks && !isOn(given, "force")) requireCommitted(disk, planned.plan);

    const isJson = textFlag(given, "format") === "json";
    if (!isJson && !isOn(given, "check")) print(`${diffOf(disk, planned, isOn(given, "dry-run"))}\n`);
    if (!isJson) print(describeUpgrade(planned).map(printable).join("\n"));
    const status = onlyLooks ? exitStatus.done : await carryOut(disk, planned, given);
    if (isJson && status === exitStatus.done) print(upgradeAsJson(planned));
    if (onlyLooks) inform("Nothing was written. `iog-flake upgrade` makes these changes.");
    return isOn(given, "check") ? exitStatus.problems : status;
  },
};

/** Before asking, the diff is of the files that people edit. The lock and the components would bury them. */
function diffOf(disk: Disk, { plan }: Upgrade, isWhole: boolean): string {
  return diffPlan(
    disk,
    isWhole ? plan : plan.filter(({ path }) => path !== "flake.lock" && !path.includes("/iog-flake/")),
  );
}

function carryOut(disk: Disk, { plan, manual }: Upgrade, given: Given) {
  return converse("iog-flake upgrade", given, async (dialogue) => {
    if (dialogue && !(await dialogue.prompt({ kind: "confirm", flag: "yes", message: "Go ahead?" }, true)))
      throw new Cancelled();
    // It is too late to cancel, and the writes take a moment. With a listener, Ctrl-C lets them finish.
    process.once("SIGINT", () => {});
    const faults = faultsAfter(disk, plan);
    const warnings = applyUpgrade(disk, plan);
    dialogue?.close("Written.");
    informOf(warnings);
    const left =
      manual.length > 0 ? ` ${manual.length === 1 ? "One step is" : `${manual.length} steps are`} left for you.` : "";
    const found =
      faults.length > 0
        ? ` \`iog-flake check\` has ${faults.length === 1 ? "one finding" : `${faults.length} findings`} in the project.`
        : "";
    inform(`\nUpgraded.${left}${found} Review the changes with \`git diff\`, and try \`nix develop\`.`);
  });
}

function nothingDue(disk: Disk, given: Given, planned: Upgrade | undefined) {
  const flake = disk.text("flake.nix");
  if (!planned) {
    const broken = flake && parseNix(flake);
    if (broken && !broken.file) throw new Refusal(...broken.diagnostics);
    const below = iogxSubfolders(disk, (folder) => openDisk(join(disk.root, folder)));
    const message = flake ? "flake.nix uses neither iogx nor iog-flake" : "there is no flake.nix here";
    const help =
      below.length > 0
        ? `there is an iogx flake in ${listed(below)}: run \`iog-flake upgrade ${below[0]}\``
        : "`iog-flake init` makes a flake";
    if (below.length > 0 || !isOn(given, "check"))
      throw new Refusal(error("upgrade/nothing-to-upgrade", wholeFile("flake.nix"), message, help));
  }
  const nothing = { from: `iog-flake-${FORMAT}`, plan: [], renamedOutputs: [], manual: [], notes: [] };
  if (textFlag(given, "format") === "json") print(upgradeAsJson(planned ?? nothing));
  else if (planned?.manual.length) print(describeUpgrade(planned).map(printable).join("\n"));
  else print("There is nothing to upgrade.");
  return exitStatus.done;
}
