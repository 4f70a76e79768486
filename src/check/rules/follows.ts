import { error, warning } from "../../diagnostics/diagnostic.ts";
import { suggestion } from "../../diagnostics/nearest.ts";
import type { Declared } from "../subject/flake.ts";
import { followsPath, howToUpdate } from "../subject/pins.ts";
import type { Rule } from "../subject/subject.ts";

function everyInput(inputs: ReadonlyMap<string, Declared>, above: readonly string[] = []): [string[], Declared][] {
  return [...inputs].flatMap(([name, input]): [string[], Declared][] => [
    [[...above, name], input],
    ...everyInput(input.inputs, [...above, name]),
  ]);
}

/** A `follows` whose path leads to no input. */
export const danglingFollows: Rule = ({ workspace, flake, inputs, pins }) => {
  const outputs = flake?.top.members?.get("outputs")?.expr;
  const implied = outputs?.kind === "function" ? (outputs.formals?.entries.map(({ name }) => name.name) ?? []) : [];
  return everyInput(inputs).flatMap(([path, { follows, span }]) => {
    if (follows === undefined) return [];
    const target = followsPath(follows);
    const gap = pins.follow(target);
    // Where the gap is further along, the `follows` that leads into it is reported.
    if (!gap || !("owner" in gap) || !target.includes(gap.name) || /[^\w/-]/.test(follows)) return [];
    const { owner, name } = gap;
    const message = `\`${path.join("/")}\` follows \`${follows}\``;
    // Nix drops the override of an input that does not exist, whatever it follows.
    const own = pins.follow(path);
    if (own && "owner" in own && own.name === path.at(-1) && own.owner.path.join() === path.slice(0, -1).join())
      return [];
    if (owner.path.length === 0) {
      if (workspace.adopted || implied.includes(name)) return [];
      const help = suggestion(name, [...inputs.keys()], "input");
      return error("flake/dangling-follows", span, `${message}, but the flake has no input \`${name}\``, help);
    }
    const closest = suggestion(name, Object.keys(owner.node?.inputs ?? {}), "input");
    const isGenerated = workspace.adopted && span.source.path === "flake.nix";
    const help = isGenerated ? howToUpdate(owner) : `${closest}; for a newer input, ${howToUpdate(owner)}`;
    const reason = `but the locked \`${owner.path.join("/")}\` has no input \`${name}\``;
    return error("flake/dangling-follows", span, `${message}, ${reason}`, help);
  });
};

/** An override of an input that is not there, about which Nix warns on every command. */
export const unusedOverrides: Rule = ({ workspace, inputs, pins }) =>
  (workspace.lock ? everyInput(inputs) : []).flatMap(([path, { span }]) => {
    const above = path.slice(0, -1);
    const owner = pins.at(above);
    const name = path.at(-1) ?? "";
    if (above.length === 0 || !owner?.node || owner.path.join() !== above.join()) return [];
    if (Object.hasOwn(owner.node.inputs ?? {}, name)) return [];
    const message = `the locked \`${above.join("/")}\` has no input \`${name}\` to override`;
    return warning("flake/unused-override", span, message, "remove the override");
  });
