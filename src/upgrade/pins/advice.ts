import { currentSeries, versionOfCompiler } from "../../components/haskell-project/compilers.ts";
import { projectSettingsOf } from "../../components/haskell-project/facts.ts";
import type { Workspace } from "../../components/workspace.ts";
import { listed } from "../../diagnostics/nearest.ts";
import { type LockGraph, printLock, resolveInput } from "../../project/lock.ts";
import type { ManualStep } from "../migration.ts";
import type { Retired } from "../uses.ts";
import type { Pins } from "./pins.ts";

/** The generated components look at what a pin offers, back to these dates. */
const oldestSupported: Readonly<Record<string, string>> = { "haskell-nix": "2023-04-24", "git-hooks": "2023-05-23" };

/** What to say about pins and compilers that are too old, and about inputs that have no pin. */
export function adviseOnPins(pins: Pins, lock: LockGraph | undefined, workspace: Workspace) {
  const manual: ManualStep[] = [];
  const notes: string[] = [];
  const lineOf = (part: string) => (lock ? printLock(lock).split(part)[0]?.split("\n").length : undefined) ?? 1;
  for (const [name, oldest] of Object.entries(oldestSupported)) {
    const input = lock && resolveInput(lock, [name]);
    const date = input && new Date(Number(input.node.locked?.lastModified ?? 0) * 1000).toISOString().slice(0, 10);
    if (!input?.node.locked?.lastModified || !date || date >= oldest) continue;
    const message = `the pin of \`${name}\` is from ${date}, and the oldest supported is from ${oldest}; run \`nix flake update ${name}\``;
    manual.push({ file: "flake.lock", line: lineOf(`\n    "${input.key}": {`) + 1, message });
  }
  if (pins.needingIogx.length > 0) {
    const message = `\`${pins.iogx}\` stays an input because ${listed(pins.needingIogx)} follows it; remove it once that no longer needs it`;
    const file = workspace.pathOf("config");
    const line = workspace.disk
      .text(file)
      ?.text.split("\n")
      .findIndex((text) => text.trim().startsWith(`${pins.iogx}`));
    manual.push({ file, line: Math.max(0, line ?? 0) + 1, message });
  }

  const unpinned = Object.keys(workspace.inputs).filter(
    (name) => name !== "self" && !(lock && resolveInput(lock, [name])),
  );
  if (!lock) notes.push("There were no pins to keep. Run `nix flake lock` to pin the inputs.");
  else if (unpinned.length > 0) notes.push(`The old lock had no pin for ${listed(unpinned)}. Run \`nix flake lock\`.`);

  const settings = projectSettingsOf(workspace);
  const variants =
    settings
      ?.get("variants")
      .entries()
      .map(([, variant]) => variant.get("compiler")) ?? [];
  const compilers = [...(settings?.get("compilers").items() ?? []), ...variants].flatMap(({ value }) => value ?? []);
  const [oldest] = currentSeries;
  const retired = compilers.filter((name) => {
    const [major = 99, minor = 0] = versionOfCompiler(name) ?? [];
    return oldest && (major - oldest.version[0] || minor - oldest.version[1]) < 0;
  });
  if (retired.length > 0) {
    notes.push(
      `Today's haskell.nix no longer builds ${listed([...new Set(retired)])}. Choose ${oldest?.alias} or later in ` +
        `${workspace.pathOf("haskell-project")} before you run \`nix flake update haskell-nix hackage\`.`,
    );
  }
  return { manual, notes };
}

/** Ways in which a script names the iogx input, or reads a node of the lock that is gone. */
export function retiredPins({ iogx, kept, graph }: Pins, lock: LockGraph | undefined): Retired[] {
  if (!iogx || kept.has(iogx)) return [];
  const word = (name: string) => `${name.replace(/[^\w-]/g, "\\$&")}(?![\\w-])`;
  const command = new RegExp(`(flake update|--update-input|--override-input) +${word(iogx)}`);
  const gone = lock ? Object.keys(graph.nodes).filter((key) => !lock.nodes[key]) : [];
  return [
    { pattern: command, message: `there is no input \`${iogx}\` any more; those that it brought are the flake's own` },
    ...gone.map((key) => ({
      pattern: new RegExp(`\\bnodes\\."?${word(key)}`),
      message: `flake.lock no longer has the node \`${key}\`; declare that input in config.nix`,
    })),
  ];
}
