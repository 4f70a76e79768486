import { type Diagnostic, error, warning } from "../diagnostics/diagnostic.ts";
import { wholeFile } from "../diagnostics/source.ts";
import type { NixFile } from "../nix/ast.ts";
import { parseNix } from "../nix/parse.ts";
import type { Disk, TextFile } from "../project/disk.ts";
import { checkEncoding, saveAsUtf8 } from "../project/saved-form.ts";

/** The project's Nix files, each parsed once, and what was wrong with them. */
export class NixFiles {
  readonly diagnostics: Diagnostic[] = [];
  private readonly results = new Map<string, NixFile | "missing" | "broken">();
  private readonly included = new Set<string>();

  constructor(private readonly disk: Disk) {}

  get parsed(): NixFile[] {
    return [...this.results.values()].filter((result) => typeof result !== "string");
  }

  /** A folder stands for its default.nix. */
  load(named: string): NixFile | "missing" | "broken" {
    const path = this.disk.kind(named) === "folder" ? `${named}/default.nix`.replace(/^\.\//, "") : named;
    let result = this.results.get(path);
    if (!result) {
      result = this.parse(path);
      this.results.set(path, result);
    }
    return result;
  }

  /** The text that `builtins.readFile` gives. */
  readText(path: string): string | undefined {
    const file = this.disk.text(path);
    if (file && !this.included.has(path)) {
      this.included.add(path);
      this.diagnostics.push(...inclusionProblems(file));
    }
    return file?.text;
  }

  private parse(path: string): NixFile | "missing" | "broken" {
    const read = this.disk.read(path);
    if (read.kind === "missing") return "missing";
    if (read.kind === "unreadable") {
      this.diagnostics.push(read.problem);
      return "broken";
    }
    const { file, diagnostics } = parseNix(read.file);
    this.diagnostics.push(...encodingProblems(read.file), ...diagnostics);
    return file ?? "broken";
  }
}

/** `readFile` refuses UTF-16 and passes on any other bytes. `fromJSON` then skips a byte-order mark, and wants UTF-8. */
function inclusionProblems(file: TextFile): Diagnostic[] {
  if (file.path.endsWith(".json")) return checkEncoding(file, "Nix", ["utf-8-bom"]);
  if (file.encoding !== "utf-8-bom") return checkEncoding(file, "Nix", ["latin-1"]);
  const message = `\`${file.path}\` starts with a byte-order mark, which Nix takes for part of its text`;
  const help = "save it as UTF-8 without a byte-order mark, or run `iog-flake check --fix`";
  return [warning("files/encoding", wholeFile(file.path), message, help, saveAsUtf8(file))];
}

/** Nix reads bytes. It refuses a byte-order mark and UTF-16, and passes other bytes on as they are. */
export function encodingProblems(file: TextFile): Diagnostic[] {
  if (file.encoding === "utf-8") return [];
  const at = file.encoding === "latin-1" ? Math.max(0, file.text.search(/[^\p{ASCII}]/u)) : 0;
  const span = { source: file, start: at, end: Math.min(at + 1, file.text.length) };
  const help = "save it as UTF-8 without a byte-order mark, or run `iog-flake check --fix`";
  const fix = saveAsUtf8(file);
  if (file.encoding === "utf-8-bom") {
    return [
      error("syntax/byte-order-mark", span, "this file starts with a byte-order mark, which Nix refuses", help, fix),
    ];
  }
  if (file.encoding !== "latin-1") {
    return [error("syntax/encoding", span, "this file is saved as UTF-16, which Nix cannot read", help, fix)];
  }
  const message = "this file is not UTF-8, so Nix will pass this character on garbled";
  return [warning("syntax/encoding", span, message, "save it as UTF-8", fix)];
}
