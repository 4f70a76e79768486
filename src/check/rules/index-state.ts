import { error, warning } from "../../diagnostics/diagnostic.ts";
import type { IndexState } from "../../project/haskell/model.ts";
import { howToUpdate, type Pin, type Pins, timeOf } from "../subject/pins.ts";
import { nixMentions, perHaskellNixBuild, type Rule } from "../subject/subject.ts";
import { inputOf } from "./repositories.ts";

/** From this day on haskell.nix plans with cabal 3.14 or later, which refuses what older ones only warned about. */
const REFUSED_SINCE = "2025-04-18T22:20:46Z";

const HACKAGE = "hackage.haskell.org";
const UTC = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/;

function hackageOf(pins: Pins): Pin | undefined {
  return pins.haskellNix && pins.at([...pins.haskellNix.path, "hackage"]);
}

function isLaterThan(state: string, pin: Pin): boolean {
  const time = /^@\d+$/.test(state) ? Number(state.slice(1)) * 1000 : UTC.test(state) ? Date.parse(state) : Number.NaN;
  return time > (timeOf(pin) ?? Number.NaN);
}

/** The index ends some unknown time before its commit, so the commit's time is never offered as an index state. */
function tooNew(state: string, pin: Pin): [message: string, help: string] {
  const day = new Date(timeOf(pin) ?? 0).toISOString().slice(0, 10);
  const when = state.startsWith(day) ? "from earlier that day" : `of ${day}`;
  return [
    `this index state is later than the input \`${pin.path.join("/")}\`, which is locked at a commit ${when}`,
    `${howToUpdate(pin)}, or go back to an earlier index state; \`cabal update\` changes nothing for Nix`,
  ];
}

/** An `index-state` of the project file that the locked copy of a repository does not reach. */
export const indexStates = perHaskellNixBuild((build, subject) => {
  const { text, argument } = build;
  if (argument("index-state").length > 0 || argument("index-sha256").length > 0) return [];
  // The last field replaces all before it.
  const last = text.indexStates.at(-1);
  const states = text.indexStates.filter(({ field }) => field === last?.field);
  const stateOf = (name: string): IndexState | undefined =>
    states.findLast(({ repository }) => repository === name) ?? states.findLast(({ repository }) => !repository);
  const isCertain =
    text.complete &&
    last?.conditions.length === 0 &&
    argument("materialized").length === 0 &&
    argument("configureArgs").length === 0 &&
    subject.pins.haskellNix !== undefined &&
    !subject.pins.haskellNixIsBefore(REFUSED_SINCE);
  const repositories = new Map([
    [HACKAGE, nixMentions(subject, "sourcesOverride") ? undefined : hackageOf(subject.pins)],
    ...text.repositories.map((one) => [one.name.value, inputOf(one, build, subject)] as const),
  ]);
  return [...repositories].flatMap(([name, pin]) => {
    const state = stateOf(name);
    if (!pin || !state || !isLaterThan(state.value, pin)) return [];
    return (isCertain ? error : warning)("lock/index-state", state.span, ...tooNew(state.value, pin));
  });
});

/** The `index-state` argument, which haskell.nix compares as text with the states that hackage.nix knows. */
export const indexStateArgument = perHaskellNixBuild(({ argument }, subject) =>
  argument("index-state").flatMap(({ value, span, certain }) => {
    if (typeof value !== "string") return [];
    const report = certain ? error : warning;
    if (!UTC.test(value)) {
      const help = "write it as in `2026-01-31T00:00:00Z`";
      return report("haskell-nix/index-state-form", span, "haskell.nix takes only a time in UTC here", help);
    }
    const hackage = hackageOf(subject.pins);
    if (!hackage || argument("index-sha256").length > 0 || nixMentions(subject, "sourcesOverride")) return [];
    return isLaterThan(value, hackage) ? report("lock/index-state", span, ...tooNew(value, hackage)) : [];
  }),
);

/** An input for hackage.nix that haskell.nix is not told to follow, so that updating it does nothing. */
export const unusedHackage: Rule = (subject) => {
  const { pins, builds } = subject;
  const own = pins.from("hackage.nix");
  const [first] = own;
  const used = first && hackageOf(pins)?.path;
  if (!first?.declared || !used || builds.length === 0 || nixMentions(subject, "sourcesOverride")) return [];
  if (own.some(({ path }) => path.join("/") === used.join("/"))) return [];
  // Where an input on the way is not locked, it may have a `follows` that leads here.
  if (used.length > 2 && !hackageOf(pins)?.node) return [];
  const message = `haskell.nix does not use this input, but \`${used.join("/")}\``;
  const help = `add \`${used.join(".inputs.")}.follows = "${first.path[0]}";\` to the inputs`;
  return [warning("flake/unused-hackage", first.declared.span, message, help)];
};
