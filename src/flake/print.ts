import type { Stanza, Wiring } from "../components/component.ts";
import { config } from "../components/config/index.ts";
import { asOneTerm, type NixData, nixPath, nixString, printNix, rawNix } from "../nix/print.ts";
import { generatedFolder, type OpenWorkspace } from "../workspace/open.ts";

export interface Wired extends Wiring {
  readonly component: string;
}

type Placed = Stanza & { readonly component: string };

/** The text of flake.nix: the literals that Nix needs, and one stanza per component. */
export function printFlake(workspace: OpenWorkspace, wirings: readonly Wired[]): string {
  const description = workspace.settingsOf(config)?.get("description").value;
  const nixConfig = nixConfigOf(wirings);
  const sections = [
    description !== undefined && `description = ${nixString(description)};`,
    `inputs = ${printNix(literal(workspace.inputs as NixData), 0, { dotted: true })};`,
    Object.keys(nixConfig).length > 0 && `nixConfig = ${printNix(literal(nixConfig))};`,
    `outputs =\n${indented(printOutputs(workspace, wirings))};`,
  ];
  const advice = `# Change the files in ${workspace.tool.folder}/, not this one, and then run \`iog-flake generate\`.`;
  return `${advice}\n{\n${indented(sections.filter(Boolean).join("\n\n"))}\n}\n`;
}

/** Nix does not evaluate a flake's metadata, and takes some indented strings for computed ones. */
function literal(data: NixData): NixData {
  if (typeof data === "string") return rawNix(nixString(data));
  if (Array.isArray(data)) return data.map(literal);
  if (typeof data !== "object" || data === null) return data;
  return Object.fromEntries(
    Object.entries(data).map(([name, value]) => [name, value === undefined ? value : literal(value)]),
  );
}

/** The first wiring is config.nix's, which has the last word. Its lists of caches add to the components'. */
function nixConfigOf(wirings: readonly Wired[]): Record<string, NixData> {
  const caches = wirings.flatMap((wiring) => wiring.caches ?? []);
  const chosen: Record<string, NixData> = Object.assign({}, ...wirings.map((wiring) => wiring.nixConfig).reverse());
  const lists = {
    "extra-substituters": caches.map((cache) => cache.url),
    "extra-trusted-public-keys": caches.map((cache) => cache.publicKey),
  };
  const merged = Object.entries(lists).flatMap(([name, ours]) => {
    const all = [...new Set([...ours, ...[chosen[name] ?? []].flat()])];
    return all.length > 0 ? [[name, all] as const] : [];
  });
  return Object.fromEntries([...merged, ...Object.entries(chosen).filter(([name]) => !(name in lists))]);
}

function printOutputs(workspace: OpenWorkspace, wirings: readonly Wired[]): string {
  const global = stanzasOf(wirings).filter((stanza) => stanza.scope === "flake");
  const bindings = [
    printComponents(workspace, wirings),
    ...global.map((stanza) => printStanza(workspace, stanza, "config.callWith { }")),
  ];
  const perSystem = "(builtins.mapAttrs (_: parts: parts.all) components)";
  const result = `config.flakeOutputs ${perSystem} ${printNames(global.map((stanza) => stanza.binding))}`;
  return `inputs:\nlet\n${indented(bindings.join("\n\n"))}\nin\n${result}`;
}

/** The bindings `config` and `components`, for a `let` in which `inputs` is in scope, in the project's folder. */
export function printComponents(workspace: OpenWorkspace, wirings: readonly Wired[]): string {
  const stanzas = stanzasOf(wirings);
  const plain = stanzas.filter((stanza) => (stanza.scope ?? "system") === "system");
  const jobs = stanzas.filter((stanza) => stanza.scope === "jobs");
  const merged = (parts: readonly Placed[]) => `config.merge ${printNames(parts.map((stanza) => stanza.binding))}`;
  const overlays = wirings.flatMap((wiring) => wiring.nixpkgs?.overlays ?? []);
  const nixpkgs = printArguments({
    system: "system",
    ...(overlays.length > 0 && { overlays: printNix(overlays.map(rawNix)) }),
    ...Object.fromEntries(wirings.flatMap(({ nixpkgs }) => (nixpkgs?.config ? [["config", nixpkgs.config]] : []))),
  });
  const perSystem = [
    `pkgs = config.pkgsFor ${nixpkgs};\ncall = config.callWith { inherit pkgs system; };`,
    ...plain.map((stanza) => printStanza(workspace, stanza, "call")),
    ...(jobs.length > 0 ? [`outputs = ${merged(plain)};`] : []),
    ...jobs.map((stanza) => printStanza(workspace, stanza, "call")),
    `all = ${merged([...plain, ...jobs])};`,
  ];
  const configArguments = printArguments({ inputs: "inputs", root: "./.", ...settingsOf(workspace, "config") });
  return [
    `config = import ${skeletonPath(workspace, "config.nix")} ${configArguments};`,
    `components = config.forEachSystem (system: rec {\n${indented(perSystem.join("\n\n"))}\n});`,
  ].join("\n\n");
}

function stanzasOf(wirings: readonly Wired[]): Placed[] {
  return wirings.flatMap(({ component, stanzas }) => stanzas.map((stanza) => ({ ...stanza, component })));
}

function printStanza(workspace: OpenWorkspace, stanza: Placed, call: string): string {
  const settings = stanza.hasSettings === false ? {} : settingsOf(workspace, stanza.component);
  const given = printArguments({ ...stanza.arguments, ...settings });
  return `${stanza.binding} = ${call} ${skeletonPath(workspace, stanza.skeleton)} ${given};`;
}

function settingsOf(workspace: OpenWorkspace, component: string): Record<string, string> {
  return workspace.hasFile(component) ? { settings: nixPath(workspace.pathOf(component)).text } : {};
}

function skeletonPath(workspace: OpenWorkspace, skeleton: string): string {
  return asOneTerm(nixPath(`${generatedFolder(workspace.tool)}/${skeleton}`).text);
}

function printArguments(given: Readonly<Record<string, string>>): string {
  const names = Object.keys(given);
  const inherited = names.filter((name) => given[name] === name);
  const lines = names.filter((name) => given[name] !== name).map((name) => `${name} = ${given[name]};`);
  if (inherited.length > 0) lines.unshift(`inherit ${inherited.join(" ")};`);
  if (lines.length === 0) return "{ }";
  return lines.length === 1 && inherited.length > 0 ? `{ ${lines[0]} }` : `{\n${indented(lines.join("\n"))}\n}`;
}

function printNames(names: readonly string[]): string {
  return printNix(names.map(rawNix));
}

function indented(text: string): string {
  const lines = text.split("\n");
  return lines.map((line) => line && `  ${line}`).join("\n");
}
