import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.ts";
import { suggestion } from "../../diagnostics/nearest.ts";
import type { Setting } from "../../options/setting.ts";
import type { Input } from "../component.ts";
import type { Workspace } from "../workspace.ts";
import type { Config } from "./index.ts";

export function checkConfig(settings: Setting<Config>, workspace: Workspace): Diagnostic[] {
  const inputs = settings.get("inputs");
  return [
    ...(inputs.decided ? inputs.entries() : []).flatMap(([name, input]) => [
      ...checkSource(name, input, workspace.inputs),
      ...checkInput([name], input, workspace.inputs),
    ]),
    ...checkSystems(settings.get("systems")),
  ];
}

type Inputs = Readonly<Record<string, Input>>;

/** An input with no source is looked up in the flake registry, which is rarely what was meant. */
function checkSource(name: string, input: Setting, inputs: Inputs): Diagnostic[] {
  const merged = inputs[name] ?? {};
  if (name === "self") {
    const others = Object.keys(merged).filter((key) => key !== "submodules" && key !== "lfs");
    if (others.length === 0) return [];
    const message = "`self` is this flake, and takes only `submodules` and `lfs`";
    return [error("config/invalid-input", input.key, message, "give the input another name")];
  }
  if ("url" in merged || "follows" in merged || "type" in merged) return [];
  const others = Object.keys(inputs).filter((other) => other !== name);
  const help = `add \`${name}.url = "github:owner/repo";\`; to override an input, ${suggestion(name, others, "name")}`;
  return [error("config/invalid-input", input.key, `the input \`${name}\` has no source`, help)];
}

function checkInput(path: readonly string[], input: Setting, inputs: Inputs): Diagnostic[] {
  const found = input
    .get("inputs")
    .entries()
    .flatMap(([name, nested]) => checkInput([...path, name], nested, inputs));
  const follows = input.get("follows");
  const name = `\`${path.join("/")}\``;
  if (follows.given && (input.get("url").given || input.get("type").given)) {
    found.push(
      error("config/invalid-input", follows.key, `${name} has both a source and \`follows\``, "keep one of them"),
    );
  }
  const needsType = input.entries().find(([key]) => !["url", "follows", "flake", "inputs", "type"].includes(key));
  if (needsType && !input.get("type").given && path[0] !== "self") {
    const [key, { key: span }] = needsType;
    const help = `add \`type\`, or put it in the address: \`url = "…?${key}=…";\``;
    found.push(error("config/invalid-input", span, `Nix accepts \`${key}\` only beside \`type\``, help));
  }
  const [target] = typeof follows.value === "string" ? follows.value.split("/") : [];
  if (target && !Object.hasOwn(inputs, target)) {
    const message = `${name} follows \`${target}\`, which is not an input`;
    found.push(error("config/unknown-input", follows.span, message, suggestion(target, Object.keys(inputs), "input")));
  } else if (target && path.length === 1 && followsItself(path[0] ?? "", inputs)) {
    found.push(error("config/invalid-input", follows.span, `${name} ends up following itself`, "give it a `url`"));
  }
  return found;
}

function followsItself(name: string, inputs: Inputs): boolean {
  let current: string | undefined = name;
  for (const _ of Object.keys(inputs)) {
    current = inputs[current ?? ""]?.follows?.split("/")[0];
    if (current === name) return true;
  }
  return false;
}

function checkSystems(systems: Setting<Config["systems"]>): Diagnostic[] {
  const seen = new Set<string>();
  return systems.items().flatMap(({ value, span, certain }) => {
    if (value === undefined || !certain) return [];
    if (seen.has(value)) return [warning("config/repeated-system", span, `\`${value}\` is listed twice`, "remove one")];
    seen.add(value);
    return [];
  });
}
