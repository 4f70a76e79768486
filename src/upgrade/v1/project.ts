/** v1's haskell-project.nix, which called haskell.nix itself, once for each compiler and with and without profiling. */

import { notUnderstood } from "../begin.ts";
import { markProfiled, perBuild, usesOf } from "../early/project.ts";
import { renamedFields, type Source, withValue, writtenCode } from "../early/sections.ts";
import type { Facts } from "../early/terms.ts";
import type { Move } from "../move/move.ts";
import { type Code, contains, placeOf, writtenText } from "../old/code.ts";
import type { Field } from "../old/fields.ts";
import { usesArgumentsOf } from "../old/references.ts";
import { isCabalCall, openCabalCall } from "../v4/cabal-call.ts";
import { moveCabalProject } from "../v4/cabal-project.ts";

/** The template's way to turn profiling on, which `profiling` now does. */
const PROFILING = /^\(?(pkgs\.)?lib\.optionalenableProfiling\{enableProfiling=true;\}\)?$/;

/** Gives `withHoogle`, which haskell.nix has on unless it is told otherwise. */
export function moveProjectCall(move: Move, facts: Facts, source: Source | undefined): Field | boolean {
  const { old } = move;
  const draft = move.draft("haskell-project");
  if (!source) {
    const { file } = writtenCode("flake.nix", "null");
    const place = { file, start: 0, end: 0 };
    moveCabalProject(move, { fields: renamedFields(move, {}), fn: undefined, place, overlays: () => undefined }, true);
    draft.leave("", "the old flake had no file for its Haskell project; see that these settings suit it");
    return false;
  }
  const { fn, body } = source;
  if (!fn || !isCabalCall(old, body)) {
    const help = "make its result a call of `pkgs.haskell-nix.cabalProject'` on a set, with any `appendOverlays`";
    throw notUnderstood(body, "the Haskell project cannot be found without running Nix", help);
  }
  move.setHome(body.file, draft);
  const [only, another] = facts.compilers ?? [];
  old.pass(fn.expr, "deferPluginErrors", writtenCode(fn.file.path, "false"));
  if (only && !another) old.pass(fn.expr, "ghc", writtenCode(fn.file.path, `"${only}"`));

  const call = openCabalCall(old, body);
  const { fields } = call;
  const compiler = fields.take("compiler-nix-name");
  if (compiler?.value && usesOf(fn, "ghc", compiler.value)[0]?.expr !== compiler.value.expr) {
    draft.todo(compiler, "every build had this compiler, whatever it was called; write it in `compilers`");
  }
  const src = fields.get("src")?.value;
  if (src && old.meaningOf(src, true)?.path.join(".") === "repoRoot") fields.take("src");

  const written = fields.take("modules");
  const list = written?.literal;
  const part = (side: "left" | "right"): Code | undefined =>
    list?.expr.kind === "binary" && list.expr.operator === "++"
      ? { file: list.file, expr: list.expr[side] }
      : undefined;
  const [left, right] = [part("left"), part("right")];
  const isUsual = written && left && right && PROFILING.test(writtenText(right).replace(/\s+/g, ""));
  const rest = Object.fromEntries(fields.rest.map((field) => [field.name, field]));
  const all = renamedFields(move, { ...rest, modules: isUsual ? withValue(move, written, left) : written });

  // Code that asks which build it is in goes into a module, unless the call's own function is needed for that.
  const inner = call.fn;
  const values = all.rest.flatMap(({ entries }) => entries.map(({ value }) => value));
  const needsOwn = inner && values.some((value) => usesArgumentsOf(old, value, inner.expr));
  draft.supplied = needsOwn ? {} : { ghc: perBuild.haskellCompiler, enableProfiling: perBuild.enableProfiling };
  const asks = usesOf(fn, "enableProfiling").some(({ expr }) => !(isUsual && contains(placeOf(right), expr)));
  if (asks) markProfiled(move, facts);
  const { withHoogle } = moveCabalProject(move, { ...call, fields: all, fn: needsOwn ? inner : fn }, true);
  return withHoogle === undefined ? true : (withHoogle ?? false);
}

/** Until June 2023, iohk-nix was not used as a flake, and iogx brought the fork of libsodium itself. */
export function earlyOverlays(move: Move): string[] {
  const { pins } = move;
  const config = move.draft("config");
  if (move.mentions(/\bR_4_1_3\b/))
    config.leave("", "`pkgs.R_4_1_3` came from the old flake library; add an overlay for it");
  if (pins.nodeAt([pins.iogx ?? "", "iohk-nix"])?.flake !== false) return [];
  const draft = move.draft("haskell-project");
  const chap = `${draft.need("inputs")}.${pins.borrow("CHaP")}`;
  draft.items.splice(
    draft.items.findIndex(({ keys }) => keys[0] === "cardano"),
    1,
  );
  const address = "https://input-output-hk.github.io/cardano-haskell-packages";
  if (!draft.has("inputMap", address))
    draft.set(["inputMap", address], chap, undefined, "`cardano = true` needs a later iohk-nix.");
  const iohk = () =>
    `(builtins.head (import ${config.need("inputs")}.${pins.borrow("iohk-nix")} { }).overlays.iohkNix)`;
  return [
    ...(move.mentions(/\biohkNix\b|pkgs\.iohk-nix/) ? [iohk()] : []),
    move.useCompat(config, "libsodium-overlay"),
  ];
}
