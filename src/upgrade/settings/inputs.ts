/** The `inputs` of config.nix: the user's own, and those that came through iogx, each at its old revision. */
import { intelMacInput } from "../../components/config/inputs.ts";
import { type NixData, printNix } from "../../nix/print.ts";
import type { Move } from "../move/move.ts";
import type { Field } from "../old/fields.ts";
import { type Declared, type DeclaredInputs, isSameInput, stepsOf } from "../pins/declared.ts";
import type { Pins } from "../pins/pins.ts";

/** `wanted` is what the components declare. Nothing may borrow an input afterwards. */
export function moveInputs(move: Move, field: Field | undefined, wanted: DeclaredInputs, systems: readonly string[]) {
  const { pins } = move;
  const config = move.draft("config");
  const isOwn = (name: string) => [...pins.kept.values()].includes(name) || pins.promoted.has(name);
  const nixpkgs = pins.sourceFor("nixpkgs");
  if (nixpkgs && isOwn("nixpkgs") && !pins.isSame(pins.pathOf("nixpkgs"), nixpkgs)) {
    for (const system of systems) pins.provide(`nixpkgs-${system}`, nixpkgs);
    move.notes.push("`pkgs` never came from your own `nixpkgs` input. The inputs `nixpkgs-<system>` keep it so.");
  }
  for (const name of Object.keys(wanted).filter((one) => one !== intelMacInput && !isOwn(one))) {
    const source = pins.sourceFor(name);
    if (source) pins.provide(name, source);
  }
  const kept = new Map(Object.keys(wanted).map((name) => [name, pinsBelow(pins, name, wanted[name] ?? {})]));

  const write = (name: string, declared: Declared, from?: Field) => {
    const ours = wanted[name];
    const inputs = { ...kept.get(name), ...declared.inputs };
    const isFlakeAfterAll = ours?.flake === false && declared.flake === undefined;
    const whole = declared.follows === undefined ? { ...declared, ...(isFlakeAfterAll && { flake: true }) } : declared;
    const input = Object.keys(inputs).length > 0 && declared.follows === undefined ? { ...whole, inputs } : whole;
    // An address that is written out keeps nixpkgs the same on every system.
    if (name !== "nixpkgs" && isSameInput(input, ours)) return;
    const [key = "", another] = Object.keys(input);
    const [path, data] = another || !key || key === "inputs" ? [[], input] : [[key], input[key]];
    config.set(["inputs", name, ...path], printNix(data as NixData, 0, { dotted: true }), from);
  };
  for (const [before, now] of pins.kept) {
    write(now, rerouted(pins, pins.declared[before] ?? {}), field?.members?.get(before));
    if (before !== now)
      move.notes.push(`Your input \`${before}\` is now \`${now}\`: the project was built with another.`);
  }
  // A declaration may promote further inputs, which this loop then reaches too.
  for (const name of pins.promoted.keys()) write(name, pins.declarationOf(name), field?.members?.get(name));
}

function rerouted(pins: Pins, { follows, inputs, ...source }: Declared): Declared {
  const inner = Object.entries(inputs ?? {}).map(([name, input]) => [name, rerouted(pins, input)]);
  return {
    ...source,
    ...(follows !== undefined && { follows: pins.rerouted(stepsOf(follows)).join("/") }),
    ...(inner.length > 0 && { inputs: Object.fromEntries(inner) }),
  };
}

/** A component makes some inputs of its inputs follow the root's. One that had its own pin follows that pin instead. */
function pinsBelow(pins: Pins, name: string, ours: Declared): DeclaredInputs {
  const overrides = Object.entries(ours.inputs ?? {}).flatMap(([inner, { follows }]): [string, Declared][] => {
    const path = [...pins.direct(pins.pathOf(name)), inner];
    const ownsIt = pins.direct(path).join("/") === path.join("/") && pins.nodeAt(path) && pins.ownsNode(name);
    if (follows === undefined || !ownsIt) return [];
    const isRoot = pins.promoted.has(follows) && pins.isSame(pins.pathOf(follows), path);
    return [[inner, { follows: pins.detach(isRoot ? follows : `${name}-${inner}`, path) }]];
  });
  return Object.fromEntries(overrides);
}
