import type { Disk, TextFile } from "../project/disk.ts";
import { generatedFolder, type OpenWorkspace } from "../workspace/open.ts";
import { isStampedCopy } from "./copies.ts";
import { bodyOf, type Content, generatedFiles } from "./files.ts";
import { FORMAT, fingerprintOf, isEdited, readStamp } from "./header.ts";

export type State =
  | "current"
  | "missing"
  /** Untouched, but not what `generate` would write now. */
  | "stale"
  /** The right text, saved with other line ends or in another encoding. */
  | "resaved"
  | "edited"
  /** Something that iog-flake did not write is in its place. */
  | "foreign"
  | "older-format"
  | "newer-format";

export interface GeneratedFile {
  readonly path: string;
  readonly state: State;
  /** What to write below its header; undefined when it is current, or no longer needed. */
  readonly body: string | undefined;
}

/** Where components put generated files, besides the generated folder. */
const otherFolders = [".github/workflows"];

/** Compares what is on disk with what `generate` would write. */
export function generatedStatus(workspace: OpenWorkspace): GeneratedFile[] {
  const { disk } = workspace;
  const folder = generatedFolder(workspace.tool);
  const wanted = generatedFiles(workspace);
  const isNew = disk.kind(folder) === undefined;
  const files = [...wanted].map(([path, content]) =>
    !isNew && isCopy(disk, path, content) ? current(path) : compared(disk, path, bodyOf(content)),
  );
  const leftOver = [folder, ...otherFolders]
    .flatMap((one) => filesUnder(disk, one))
    .filter((path) => !wanted.has(path))
    .map((path) => ({ path, body: undefined, state: stateOf(disk, path, undefined) }))
    .filter(({ state }) => state !== "foreign" && state !== "missing");
  // A hand-written flake that calls the components is its owner's to keep.
  const isHandWritten = ({ path, state }: GeneratedFile) =>
    path === "flake.nix" && state === "foreign" && disk.text(path)?.text.includes(`${folder}/`);
  return [...files.filter((file) => !isHandWritten(file)), ...leftOver];
}

/** Whether a file was edited, but began as what `generate` would write now. */
export function isEditOfCurrent(disk: Disk, { path, state, body }: GeneratedFile): boolean {
  if (state !== "edited" || body === undefined) return false;
  return readStamp(disk.text(path)?.text ?? "")?.fingerprint === fingerprintOf(body);
}

const current = (path: string): GeneratedFile => ({ path, state: "current", body: undefined });

function isCopy(disk: Disk, path: string, content: Content): boolean {
  return typeof content !== "string" && !disk.isOverlaid(path) && isStampedCopy(`${disk.root}/${path}`, content);
}

function compared(disk: Disk, path: string, body: string): GeneratedFile {
  const state = stateOf(disk, path, body);
  return state === "current" ? current(path) : { path, state, body };
}

function stateOf(disk: Disk, path: string, body: string | undefined): State {
  const read = disk.read(path);
  if (read.kind === "missing") return "missing";
  const stamped = read.kind === "text" ? readStamp(read.file.text) : undefined;
  if (read.kind !== "text" || !stamped) return "foreign";
  if (stamped.format !== FORMAT) return stamped.format < FORMAT ? "older-format" : "newer-format";
  if (stamped.body === body || `${stamped.body}\n` === body) {
    return isReadAsSaved(read.file) ? "current" : "resaved";
  }
  return isEdited(stamped) ? "edited" : "stale";
}

/** YAML allows a byte-order mark and any line ends. */
function isReadAsSaved({ path, text, encoding }: TextFile): boolean {
  return path.endsWith(".yml") ? encoding.startsWith("utf-8") : encoding === "utf-8" && !text.includes("\r");
}

function filesUnder(disk: Disk, folder: string): string[] {
  return disk.list(folder).flatMap((name) => {
    const path = `${folder}/${name}`;
    if (name.includes(".")) return [path];
    return disk.kind(path) === "folder" && disk.link(path) === undefined ? filesUnder(disk, path) : [];
  });
}
