/** The options that iogx's shell had in every generation. */
import { asOneTerm, printNix, rawNix } from "../../nix/print.ts";
import type { Draft } from "../move/draft.ts";
import { indent } from "../move/layout.ts";
import type { Move } from "../move/move.ts";
import { type Code, callOf, constantOf, fixedTextOf, itemsOf, lastName, stringOf } from "../old/code.ts";
import type { Field, Fields } from "../old/fields.ts";
import { walkCode } from "../old/references.ts";

/** iogx put these texts between double quotes in bash, and the message through `printf`. Ours are plain text. */
const EXPANDED_IN_ENV = /[$`"\\]/;
const EXPANDED_IN_PROMPT = /\$[\w({]|[`"]|\\\\/;
const EXPANDED_IN_MESSAGE = /[$`"\\%]/;

export interface ShellOptions {
  /** The old name of `shellHook`. */
  readonly hook: string;
  /** Packages that iogx added by itself, as Nix text. */
  readonly packages?: readonly string[];
}

/** Takes `name`, `prompt`, `welcomeMessage`, `packages`, `scripts`, `env` and the hook. */
export function moveShell(move: Move, fields: Fields, options: ShellOptions): void {
  const shell = move.draft("shell");
  const bash: string[] = [];
  const inHook: Field[] = [];
  const run = (code: string, from: Field) => {
    bash.push(code);
    inHook.push(from);
  };
  const given = (name: string) => {
    const field = fields.take(name);
    return field && !isEmpty(field) ? field : undefined;
  };
  const holds = (field: Field, pattern: RegExp) => field.entries.some(({ value }) => mayHold(move, value, pattern));

  shell.lift(["name"], given("name"));
  const prompt = given("prompt");
  if (prompt?.value && holds(prompt, EXPANDED_IN_PROMPT)) {
    shell.write(["prompt"], "", prompt, "`shellHook` sets it.");
    bash.push(`export PS1="${inBash(shell, prompt.value)}"`);
  } else shell.lift(["prompt"], prompt);
  const message = given("welcomeMessage");
  if (message?.value && holds(message, EXPANDED_IN_MESSAGE)) {
    run(`printf "${inBash(shell, message.value)}\\n" >&2`, message);
  } else shell.lift(["welcomeMessage"], message);

  const packages = given("packages");
  const more = options.packages?.length ? printNix(options.packages.map(rawNix)) : undefined;
  const wrap = (text: string) => (more ? `${asOneTerm(text)}\n++ ${more}` : text);
  if (packages) shell.lift(["packages"], packages, { wrap });
  else if (more) shell.set(["packages"], more);
  shell.lift(["scripts"], given("scripts"));

  const env = given("env");
  for (const variable of env?.members?.rest ?? []) {
    const { name, value } = variable;
    if (value && holds(variable, EXPANDED_IN_ENV)) run(`export ${name}="${inBash(shell, value, true)}"`, variable);
    else
      shell.lift(["env", name], variable, isText(move, value) ? {} : { wrap: (text) => `toString ${asOneTerm(text)}` });
  }
  if (env?.value && !env.members)
    bash.push(`\${${move.useCompat(shell, "shell-parts", "exports")} ${asOneTerm(shell.text(env.value))}}`);
  else if (env && !env.members) shell.todo(env, "write these under `env`, or export them in `shellHook`");

  const hook = given(options.hook);
  const added = `''\n${indent(bash.join("\n"))}\n''`;
  if (bash.length === 0) shell.lift(["shellHook"], hook);
  else if (!hook?.value) shell.set(["shellHook"], added);
  else shell.set(["shellHook"], `${asOneTerm(shell.text(hook.value))}\n+ "\\n"\n+ ${added}`, hook);
  shell.alsoFrom(inHook);
}

/** Whether it says no more than leaving it out would. */
export function isEmpty(field: Field): boolean {
  const { value } = field;
  if (!value) return false;
  const isEmptySet = value.expr.kind === "set" && value.expr.bindings.length === 0;
  return isEmptySet || constantOf(value) === null || itemsOf(value)?.length === 0 || stringOf(value)?.trim() === "";
}

/** Whether any string that the value is made of matches. What goes into a derivation is not part of the value. */
function mayHold(move: Move, start: Code, pattern: RegExp, seen = new Set<unknown>()): boolean {
  const code = move.old.resolve(start);
  if (seen.has(code.expr)) return false;
  seen.add(code.expr);
  let found = false;
  walkCode(code, (part) => {
    const { expr } = part;
    if (expr.kind === "string") found ||= pattern.test(fixedTextOf(expr));
    if (expr.kind === "variable" || expr.kind === "select") {
      found ||= expr !== code.expr && mayHold(move, part, pattern, seen);
      return false;
    }
    const makesDerivation = /^(write|run|mk[A-Z]|build|fetch|callPackage|override)/.test(
      lastName(callOf(part).callee) ?? "",
    );
    return !(expr.kind === "apply" && makesDerivation) && expr.kind !== "set";
  });
  return found;
}

/** iogx applied `toString`, which makes `true` a 1 and joins a list. */
function isText(move: Move, value: Code | undefined): boolean {
  const code = value && move.old.resolve(value);
  if (!code) return false;
  const makesText = /^(toString|optionalString|concat.*Strings.*|make.*Path|getExe'?)$/;
  return ["string", "path", "int"].includes(code.expr.kind) || makesText.test(lastName(callOf(code).callee) ?? "");
}

/** A value as part of a `''` string. One line of text is written as it is. */
function inBash(shell: Draft, value: Code, needsToString = false): string {
  const { file, expr } = value;
  const isPlain = expr.kind === "string" && !/\n|'/.test(fixedTextOf(expr));
  if (!isPlain) {
    const text = shell.text(value);
    return `\${${needsToString && expr.kind !== "string" ? `toString ${asOneTerm(text)}` : text}}`;
  }
  const parts = expr.parts.map((part, index) => {
    if (part.kind !== "text") return `\${${shell.text({ file, expr: part.expr })}}`;
    const escaped = part.text.replaceAll("${", "''${");
    return index + 1 < expr.parts.length ? escaped.replace(/\$$/, "''$$") : escaped;
  });
  return parts.join("");
}
