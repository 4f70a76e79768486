/** The import of nixpkgs, which the template has in pkgs.nix. */
import { asOneTerm } from "../../nix/print.ts";
import { argumentNames } from "../move/destination.ts";
import { Draft } from "../move/draft.ts";
import { item, printBindings } from "../move/items.ts";
import { indent } from "../move/layout.ts";
import type { Move } from "../move/move.ts";
import { type Code, callOf, meaning, type OldFile, writtenText } from "../old/code.ts";
import { type Field, type Fields, openFields } from "../old/fields.ts";
import { walkCode } from "../old/references.ts";
import { listParts } from "../v4/calls.ts";
import { inputFor, isInput, offerInput } from "./inputs.ts";
import { StaysCode } from "./parts.ts";
import { behindImport, inputPath, outermostIn, runsOnce } from "./search.ts";
import type { Found } from "./terms.ts";

/** What `cardano = true` applies, in this order. */
const cardanoOverlays = ["crypto", "cardano-lib", "haskell.nix", "haskell-nix-crypto", "haskell-nix-extra"];

type Overlay = ReturnType<typeof listParts>[number];

/** Writes `nixpkgs` in config.nix. True when the project is to have `cardano = true`. */
export function moveNixpkgsImport(move: Move, outputs: OldFile, found: Found): boolean {
  const { old, pins } = move;
  const start = outermostIn(outputs).find((code) => hasHaskellOverlay(move, behindImport(old, code)));
  if (!start) throw new StaysCode("project", "no import of nixpkgs lists haskell.nix's overlay");
  const call = old.open(start);
  const [source, argument] = callOf(call).given as [Code, Code];
  const fields = openFields(old, argument) as Fields;
  if (call.file !== outputs) move.setHome(call.file, move.draft("config"));

  const [input = "", ...inner] = inputPath(old, source) ?? [];
  const path = [input, ...inner.filter((_, index) => index % 2 === 1)];
  if (!input || inner.some((step, index) => index % 2 === 0 && step !== "inputs"))
    throw new StaysCode("project", "nixpkgs is not taken straight from an input");
  pins.alternatives.set("nixpkgs", [path]);
  if (pins.sourceFor("nixpkgs") !== path) throw new StaysCode("project", `no lock tells what \`${path.join("/")}\` is`);
  const system = (fields.take("system") ?? fields.take("localSystem"))?.value;
  const [config, overlays] = [fields.take("config"), fields.take("overlays") as Field];
  const [other] = fields.rest;
  if (other) throw new StaysCode("project", `nixpkgs is imported with \`${other.name}\``);
  if (!system || old.meaningOf(system, true)?.root !== "system")
    throw new StaysCode("project", "nixpkgs is imported for a system of its own");

  const all = listParts(move, overlays.value as Code);
  found.extendsLib = all.some(({ code }) => /(?<![\w.-])lib(\.[\w.-]+)?\s*=[^=]/.test(textBehind(move, code)));
  for (const code of [start, call]) old.claim(code, meaning("pkgs"));
  moveConfig(move, config);
  return moveOverlays(move, overlays, all);
}

function hasHaskellOverlay(move: Move, call: Code): boolean {
  const { callee, given } = callOf(call);
  const [, argument, more] = given;
  if (writtenText(callee) !== "import" || !argument || more || !runsOnce(call)) return false;
  const overlays =
    move.old.peek(argument).expr.kind === "set" && openFields(move.old, argument, false)?.get("overlays")?.value;
  return !!overlays && listParts(move, overlays).some(({ code }) => upstreamName(move, code) === "haskell.nix");
}

/** `haskell.nix` for its overlay, or the name of one of iohk-nix's. */
function upstreamName({ old, pins }: Move, code: Code): string | undefined {
  const [input, ...rest] = inputPath(old, code) ?? [];
  if (isInput(pins, input, "iohk-nix")) return rest[0] === "overlays" ? rest[1] : undefined;
  return isInput(pins, input, "haskell-nix") && /^overlay(s\.combined)?$/.test(rest.join("."))
    ? "haskell.nix"
    : undefined;
}

/** An overlay's text, with that of the files which it imports. */
function textBehind({ old }: Move, code: Code): string {
  const value = old.peek(code);
  const texts = [writtenText(value)];
  walkCode(value, (part) => texts.push(old.importedBy(part)?.text ?? ""));
  return texts.join("\n").replace(/^\s*#.*/gm, "");
}

function moveConfig(move: Move, field: Field | undefined): void {
  const draft = move.draft("config");
  const isUpstream = (code: Code | undefined) => {
    const [input, ...rest] = inputPath(move.old, code) ?? [];
    return isInput(move.pins, input, "haskell-nix") && rest.join(".") === "config";
  };
  const { file, expr } = field?.value ?? {};
  if (isUpstream(field?.value)) return;
  if (file && expr?.kind === "binary" && expr.operator === "//" && isUpstream({ file, expr: expr.left }))
    draft.set(["nixpkgs", "config"], draft.text({ file, expr: expr.right }), field);
  else draft.lift(["nixpkgs", "config"], field);
}

function moveOverlays(move: Move, field: Field, all: readonly Overlay[]): boolean {
  const { old, pins } = move;
  const names = all.map(({ code }) => upstreamName(move, code));
  const inputOf = (name: string) => inputPath(old, all[names.indexOf(name)]?.code)?.[0] as string;
  const chap = inputFor(pins, "CHaP");
  const cardano = chap !== undefined && names.filter(Boolean).join(" ") === cardanoOverlays.join(" ");
  const haskell = inputOf("haskell.nix");
  offerInput(pins, "haskell-nix", haskell, "project");
  pins.alternatives.set("hackage", [[haskell, "hackage"]]);
  if (cardano) {
    offerInput(pins, "iohk-nix", inputOf("crypto"), "project");
    offerInput(pins, "CHaP", chap, "project");
  }

  const isOurs = (index: number) => (cardano ? names[index] !== undefined : names[index] === "haskell.nix");
  const last = names.findLastIndex((_, index) => isOurs(index));
  // haskell.nix makes the `secp256k1` of `crypto` static for musl.
  if (!cardano && names.slice(0, last).includes("crypto"))
    throw new StaysCode(
      "project",
      "only `cardano = true`, with CHaP and all of iohk-nix, puts `crypto` before haskell.nix",
    );
  const early = all.filter((_, index) => index < last && names[index] === undefined);
  if (early.some(({ code }) => /haskell|ghc|sodium|secp256k1|blst|inputs/i.test(textBehind(move, code))))
    throw new StaysCode("project", "an overlay has to come before those of haskell.nix or iohk-nix");
  if (early.length > 0) move.notes.push("Your overlays now all come after haskell.nix's.");

  const own = all.filter((_, index) => !isOurs(index));
  if (own.length === 0) return cardano;
  const draft = move.draft("config");
  if (own.some(({ code }) => needsSystem(move, code))) {
    draft.set(["nixpkgs", "overlays"], `[\n${indent(withSystem(move, field, all, own))}\n]`, field);
    return cardano;
  }
  omitOthers(move, all, own);
  draft.lift(["nixpkgs", "overlays"], field);
  return cardano;
}

function omitOthers(move: Move, all: readonly Overlay[], own: readonly Overlay[]): void {
  for (const one of all) if (!own.includes(one)) move.omitted.set(one.code.expr, one.code.expr);
}

function scratchFor(move: Move): Draft {
  return new Draft(move, move.pathOf("config"), () => argumentNames);
}

function needsSystem(move: Move, code: Code): boolean {
  const scratch = scratchFor(move);
  scratch.text(code);
  return scratch.needs.has("system") || scratch.needs.has("pkgs");
}

/** config.nix has no system, so overlays that name one go inside an overlay that knows it. */
function withSystem(move: Move, field: Field, all: readonly Overlay[], own: readonly Overlay[]): string {
  const config = move.draft("config");
  const inner = scratchFor(move);
  omitOthers(move, all, own);
  const list = asOneTerm(inner.valueText(field));
  if (inner.needs.has("inputs")) config.need("inputs");
  const given = [
    ...(inner.needs.has("system") ? [item(["system"], "prev'.stdenv.buildPlatform.system")] : []),
    ...(inner.needs.has("pkgs") ? [item(["pkgs"], "final'.pkgsBuildBuild")] : []),
  ];
  const bindings = indent(printBindings([...given, ...inner.bindings]));
  const body = `let\n${bindings}\nin\n${config.need("lib")}.composeManyExtensions ${list} final' prev'`;
  return `(\n${indent(`final': prev':\n${body}`)}\n)`;
}
