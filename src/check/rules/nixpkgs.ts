import { config } from "../../components/config/index.ts";
import { intelMacInput } from "../../components/config/inputs.ts";
import { error, warning } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source.ts";
import { staticSteps } from "../../nix/names.ts";
import { walk } from "../../nix/syntax/walk.ts";
import { literalText, spanIn } from "../subject/flake.ts";
import { namesOf } from "../subject/nix-files.ts";
import { type Pin, revisionsIn, timeOf } from "../subject/pins.ts";
import { nixMentions, type Rule, type Subject } from "../subject/subject.ts";

const INTEL_MAC = "x86_64-darwin";

/** The day on which haskell.nix's `nixpkgs-unstable` became one that refuses x86_64-darwin. */
const INTEL_MAC_REFUSED_SINCE = "2026-08-14T11:14:25Z";

const isBelow = (pin: Pin, owner: Pin) => owner.path.every((name, index) => pin.path[index] === name);

/** Whether the input `nixpkgs` is the one that gets haskell.nix's overlay, as far as can be told. */
function importsNixpkgs({ workspace, iogx, nixFiles }: Subject): boolean {
  if (workspace.adopted || iogx?.input) return true;
  const imported = nixFiles.flatMap(({ source }) => [...source.text.matchAll(/import ([\w.-]*nixpkgs[\w.-]*)/g)]);
  return imported.length > 0 && imported.every(([, name = ""]) => /^(inputs\.)?nixpkgs$/.test(name));
}

/** The caches hold GHC only as built with haskell.nix's own pins of nixpkgs. */
export const foreignNixpkgs: Rule = (subject) => {
  const { pins, builds } = subject;
  const { haskellNix, nixpkgs } = pins;
  if (!haskellNix || !nixpkgs?.declared?.url || isBelow(nixpkgs, haskellNix) || !importsNixpkgs(subject)) return [];
  const { workspace } = subject;
  if (workspace.adopted && workspace.systems.every((system) => workspace.inputs[`nixpkgs-${system}`])) return [];
  if (!builds.some((build) => build.backend === "haskell.nix" && build.argument("compilerSelection").length === 0))
    return [];
  const rev = nixpkgs.node?.locked?.rev ?? revisionsIn(nixpkgs.declared.url).find((name) => name.length === 40);
  const own = Object.keys(haskellNix.node?.inputs ?? {}).flatMap((name) => pins.at([...haskellNix.path, name]) ?? []);
  const mayBeTheSame = !haskellNix.node || own.some((pin) => isBelow(pin, haskellNix) && pin.node?.locked?.rev === rev);
  if (rev !== undefined && mayBeTheSame) return [];
  const message =
    "this nixpkgs is not one of haskell.nix's, so its caches have no GHC for it, and Nix may build one for hours";
  const help = subject.workspace.adopted
    ? "remove this input, or give it another name"
    : `write \`nixpkgs.follows = "${haskellNix.path.join("/")}/nixpkgs-unstable";\`, and override none of haskell.nix's`;
  return [warning("flake/foreign-nixpkgs", nixpkgs.declared.span, message, help)];
};

/** nixpkgs throws for x86_64-darwin from 26.11 on. A generated flake gives that system a release of its own. */
export const intelMac: Rule = (subject) => {
  const { pins, inputs, workspace } = subject;
  const { haskellNix, nixpkgs } = pins;
  if (!nixpkgs || inputs.has(intelMacInput) || !importsNixpkgs(subject)) return [];
  const isHaskellNix = haskellNix && nixpkgs.path.join() === [...haskellNix.path, "nixpkgs-unstable"].join();
  if (isHaskellNix ? pins.haskellNixIsBefore(INTEL_MAC_REFUSED_SINCE) : !isRecent(nixpkgs)) return [];
  const span = whereListed(subject);
  if (!span || (!workspace.adopted && ["2605", "26.05"].some((name) => nixMentions(subject, name)))) return [];
  const older = haskellNix ? `\`${haskellNix.path.join("/")}/nixpkgs-2605\`` : "nixpkgs 26.05";
  const help = workspace.adopted
    ? `leave the system out, or add an input \`${intelMacInput}\` that is ${older}`
    : `list the systems without it, or import ${older} for that one`;
  const report = isHaskellNix && haskellNix.node ? error : warning;
  return [report("flake/intel-mac", span, `this nixpkgs no longer supports ${INTEL_MAC}`, help)];
};

function whereListed({ workspace, flake, inputs }: Subject): Span | undefined {
  if (!flake) {
    const systems = workspace.settingsOf(config)?.get("systems").items();
    return systems?.find(({ value }) => value === INTEL_MAC)?.span;
  }
  let found: Span | undefined;
  const { source, root } = flake.file;
  // flake-utils takes its default systems from its input `systems`.
  const hasDefaults = ![...inputs.values()].some((input) => input.inputs.has("systems"));
  walk(root, (expr, parent) => {
    if (hasDefaults && namesOf(expr).at(-1) === "eachDefaultSystem") found ??= spanIn(source, expr);
    const item = expr.kind === "list" && expr.items.find((one) => literalText(one) === INTEL_MAC);
    if (!item || !parent) return;
    const binding = "bindings" in parent && parent.bindings.find((one) => one.kind === "assign" && one.value === expr);
    const names =
      binding && binding.kind === "assign"
        ? staticSteps(binding.path)
        : parent.kind === "apply"
          ? namesOf(parent.callee)
          : [];
    if (/^((supported|all)?systems|eachSystem|genAttrs)$/i.test(names.at(-1) ?? "")) found ??= spanIn(source, item);
  });
  return found;
}

function isRecent(nixpkgs: Pin): boolean {
  const branch = String(nixpkgs.node?.original?.ref ?? revisionsIn(nixpkgs.declared?.url ?? "")[0] ?? "");
  const release = /(\d\d\.\d\d)/.exec(branch)?.[1];
  return release ? release >= "26.11" : (timeOf(nixpkgs) ?? 0) >= Date.parse("2026-07-01");
}
