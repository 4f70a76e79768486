import { posix } from "node:path";
import * as z from "zod/mini";
import { type Diagnostic, error } from "../diagnostics/diagnostic.ts";
import { listed, nearest, suggestion } from "../diagnostics/nearest.ts";
import type { Span } from "../diagnostics/source.ts";
import { isRecord, type Outline, outlineAt } from "./json-outline.ts";
import { normalPath } from "./open-disk.ts";

export type RuleLevel = "error" | "warning" | "off";

/** Paths are relative to the project, in their plainest spelling. */
export interface Settings {
  /** The folder of the component files. */
  readonly folder: string;
  /** A component's name, and the path of its file where that is not in `folder`. */
  readonly files: Readonly<Record<string, string>>;
  /** A diagnostic code or `area/*`, and how to report it. */
  readonly rules: Readonly<Record<string, RuleLevel>>;
}

export const DEFAULT_SETTINGS: Settings = { folder: "nix", files: {}, rules: {} };

const LEVELS = ["error", "warning", "off"] as const;

/** Built on demand, so that a project without settings never loads zod. Each `error` ends "… must be". */
function settingsSchema() {
  return z.strictObject(
    {
      $schema: z.optional(z.string({ error: "a string" })),
      folder: z.optional(z.string({ error: "a path" })),
      files: z.nullish(z.record(z.string(), z.string({ error: "a path" }), { error: "an object of paths" })),
      rules: z.nullish(
        z.record(z.string(), z.enum(LEVELS, { error: listed(LEVELS, "or") }), { error: "an object of levels" }),
      ),
    },
    { error: "an object" },
  );
}

/** The settings that `value` gives. A faulty entry is reported and left out, and the others still hold. */
export function validateSettings(value: unknown, outline: Outline): { settings: Settings; diagnostics: Diagnostic[] } {
  const issues = z.safeParse(settingsSchema(), value).error?.issues ?? [];
  const diagnostics = issues.flatMap((issue) => {
    if (issue.code === "unrecognized_keys") return issue.keys.map((key) => unknownKey(key, outline));
    const given = issue.path.reduce((at, key) => (isRecord(at) ? at[String(key)] : undefined), value);
    return [wrongValue(issue.path.map(String), issue.message, given, outline)];
  });

  const pathAt = (given: unknown, ...keys: string[]): string | undefined => {
    if (typeof given !== "string") return undefined;
    const problem = pathProblem(given, keys[0] === "files", outlineAt(outline, keys).value);
    if (problem) diagnostics.push(problem);
    return problem ? undefined : normalPath(given);
  };

  const given = isRecord(value) ? value : {};
  const folder = pathAt(given.folder, "folder") ?? DEFAULT_SETTINGS.folder;
  const files = keepEntries(given.files, (path, name) => pathAt(path, "files", name));
  const rules = keepEntries(given.rules, (level) => LEVELS.find((known) => known === level));
  return { settings: { folder, files, rules }, diagnostics };
}

function keepEntries<T>(record: unknown, convert: (value: unknown, key: string) => T | undefined): Record<string, T> {
  const entries = Object.entries(isRecord(record) ? record : {}).flatMap(([key, value]) => {
    const converted = convert(value, key);
    return converted === undefined ? [] : [[key, converted] as const];
  });
  return Object.fromEntries(entries);
}

function unknownKey(key: string, outline: Outline): Diagnostic {
  const place = outlineAt(outline, [key]);
  const help = suggestion(key, Object.keys(DEFAULT_SETTINGS), "setting");
  return error("settings/unknown-key", place.key ?? place.value, `\`${key}\` is not a setting`, help);
}

function wrongValue(keys: readonly string[], expected: string, given: unknown, outline: Outline): Diagnostic {
  const subject = keys.length > 0 ? `\`${keys.join(".")}\`` : "the settings";
  const message = `${subject} must be ${expected}, not ${describe(given)}`;
  return error("settings/wrong-type", outlineAt(outline, keys).value, message, helpFor(keys, given));
}

function helpFor([setting, entry]: readonly string[], given: unknown): string {
  if (setting === "rules") {
    const closest = entry !== undefined && typeof given === "string" ? nearest(given, LEVELS, 3) : undefined;
    return closest ? `the closest level is \`${closest}\`` : 'for example, `"rules": { "lock/*": "warning" }`';
  }
  return setting === "files"
    ? 'for example, `"files": { "shell": "dev/shell.nix" }`'
    : 'for example, `{ "folder": "nix" }`';
}

function describe(value: unknown): string {
  if (value === null || value === undefined) return "empty";
  if (typeof value === "object") return Array.isArray(value) ? "a list" : "an object";
  return `\`${String(value).slice(0, 40)}\``;
}

function pathProblem(given: string, isFile: boolean, span: Span): Diagnostic | undefined {
  const mistake = pathMistake(given, isFile);
  return mistake && error("settings/bad-path", span, ...mistake);
}

/** Why a path cannot be that of a component's file, or of their folder. */
export function pathMistake(given: string, isFile: boolean): [message: string, help: string] | undefined {
  const bad = (message: string, help: string): [string, string] => [message, help];
  const relative = "give a path from the project's root, such as `nix` or `dev/shell.nix`";
  if (given.trim() === "") return bad("the path is empty", relative);
  if (given !== given.trim() || [...given].some((character) => character < " ")) {
    return bad("the path has a control character, or a space at one end", "remove it");
  }
  const path = normalPath(given);
  if (posix.isAbsolute(path) || /^(?:\.\.(?:\/|$)|~(?:\/|$)|[A-Za-z]:[\\/])/.test(path)) {
    return bad(`\`${given}\` is outside the project, where the flake cannot see it`, relative);
  }
  if (path.includes("\\")) return bad(`\`${given}\` has a backslash`, `write \`${given.replaceAll("\\", "/")}\``);
  if (path.split("/").includes(".git")) return bad(`\`${given}\` is inside git's own folder`, relative);
  if (isFile && !path.endsWith(".nix")) return bad(`\`${given}\` is not a Nix file`, "name a file that ends in `.nix`");
  if (path === "flake.nix" || path === ".") {
    return bad(`\`${given}\` would mix component files with the generated \`flake.nix\``, relative);
  }
  return undefined;
}
