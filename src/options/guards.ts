import { type NixData, nixKey, nixString, printNix } from "../nix/print.ts";
import type { Option, OptionType, SetType } from "./type.ts";

/** A file's options as Nix, for `lib/settings.nix` to guard and complete what the user wrote. */
export function printGuards(title: string, options: SetType): string {
  return guardsHeading(title) + guardsBody(options);
}

export function guardsHeading(title: string): string {
  return `# The options of ${title}, with their types and defaults. \`t\` is ../lib/types.nix.\n`;
}

export function guardsBody(options: SetType): string {
  return `t:\n${printType(options, 0)}\n`;
}

function printType(type: OptionType, indent: number): string {
  switch (type.kind) {
    case "string":
      if (!type.pattern) return "t.string";
      return `t.matching ${nixString(type.pattern.source)} ${nixString(type.pattern.meaning)}`;
    case "int":
      if (type.minimum === undefined && type.maximum === undefined) return "t.int";
      return `t.between ${argument(type.minimum ?? null, indent)} ${argument(type.maximum ?? null, indent)}`;
    case "enum":
      return `t.oneOf ${printNix([...type.values], indent)}`;
    case "list":
      return `t.${type.nonEmpty ? "nonEmptyListOf" : "listOf"} ${typeArgument(type.item, indent)}`;
    case "map":
      return `t.mapOf ${typeArgument(type.key, indent)} ${typeArgument(type.value, indent)}`;
    case "union": {
      const members = type.members.map((member) => `${pad(indent + 2)}${typeArgument(member, indent + 2)}\n`);
      return `t.anyOf [\n${members.join("")}${pad(indent)}]`;
    }
    case "set": {
      const fields = Object.entries(type.options).map(
        ([name, option]) => `${pad(indent + 2)}${nixKey(name)} = ${printOption(option, indent + 2)};\n`,
      );
      const builder = type.others ? `t.openSet ${typeArgument(type.others, indent)}` : "t.set";
      return `${builder} ${fields.length > 0 ? `{\n${fields.join("")}${pad(indent)}}` : "{ }"}`;
    }
    case "null":
      return "t.nothing";
    default:
      return `t.${type.kind}`;
  }
}

function printOption(option: Option, indent: number): string {
  // What `generate` copies is never read by Nix, so only its name needs a guard.
  const type = option.literal ? "t.any" : typeArgument(option.type, indent);
  if (option.required) return `t.required ${type}`;
  if (option.default === undefined) return `t.optional ${type}`;
  return `t.withDefault ${argument(option.default as NixData, indent)} ${type}`;
}

function typeArgument(type: OptionType, indent: number): string {
  const text = printType(type, indent);
  return text.includes(" ") ? `(${text})` : text;
}

function argument(data: NixData, indent: number): string {
  const text = printNix(data, indent);
  return text.startsWith("-") ? `(${text})` : text;
}

function pad(width: number): string {
  return " ".repeat(width);
}
