import { realpathSync } from "node:fs";
import type { SettingsFile } from "../components/workspace.ts";
import { lineStarts, type Span, textOf } from "../diagnostics/source.ts";
import type { Setting } from "../options/setting.ts";
import { generatedFolder, type OpenWorkspace } from "../workspace/open.ts";
import type { NixFailure, NixPosition } from "./failure.ts";

/** The user's own text that a failure comes from: where Nix says it happened, or else the option being forced. */
export function placeOf(failure: NixFailure, file: SettingsFile, workspace: OpenWorkspace): Span {
  const written = placeOfValue(failure, file);
  const [innermost] = failure.positions.flatMap((position) => spanAt(position, workspace) ?? []);
  // A trace that ends in nixpkgs often passes only through the option's name, which says less than its value.
  const isAroundIt = innermost?.source.path === written.source.path && innermost.end <= written.start;
  return innermost && !(isAroundIt && /^\s*[=.]/.test(innermost.source.text.slice(innermost.end)))
    ? innermost
    : written;
}

function placeOfValue({ path, message }: NixFailure, file: SettingsFile): Span {
  let setting: Setting = file.settings;
  for (const step of path.slice(1)) {
    const next = typeof step === "string" ? setting.get(step) : itemOf(setting, step, message);
    if (!next?.given) break;
    setting = next;
  }
  return setting.span;
}

/** A list with conditions in it has other positions for Nix than here, so there the message must name the item. */
function itemOf(list: Setting, index: number, message: string): Setting | undefined {
  const items = list.items();
  if (list.complete) return items[index];
  const words = new Set(message.split(/[^\w.+-]+/));
  return items.find((item) => words.has(item.packageName ?? textOf(item.span)));
}

function spanAt({ file, line, column }: NixPosition, { disk, tool }: OpenWorkspace): Span | undefined {
  const root = [disk.root, realpathSync(disk.root)].find((one) => file.startsWith(`${one}/`));
  const path = root === undefined ? undefined : file.slice(root.length + 1);
  const source = path === undefined || path.startsWith(`${generatedFolder(tool)}/`) ? undefined : disk.text(path);
  const lineStart = source && lineStarts(source)[line - 1];
  if (!source || lineStart === undefined) return undefined;
  const before = Buffer.from(source.text.slice(lineStart, lineStart + column)).subarray(0, column - 1);
  const start = lineStart + before.toString().length;
  const word = /^[\w'-]+(\.[\w'-]+)*/.exec(source.text.slice(start, start + 200))?.[0];
  return { source, start, end: start + (word?.length ?? 1) };
}
