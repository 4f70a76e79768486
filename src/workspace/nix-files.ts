import { type Diagnostic, error } from "../diagnostics/diagnostic.ts";
import type { NixFile } from "../nix/ast.ts";
import { parseNix } from "../nix/parse.ts";
import type { Disk, TextFile } from "../project/disk.ts";

/** The project's Nix files, each parsed once, and what was wrong with them. */
export class NixFiles {
  readonly diagnostics: Diagnostic[] = [];
  private readonly results = new Map<string, NixFile | "missing" | "broken">();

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

/** Nix reads bytes. It refuses a byte-order mark and UTF-16, and passes other bytes on as they are. */
export function encodingProblems(file: TextFile): Diagnostic[] {
  if (file.encoding === "utf-8") return [];
  const at = file.encoding === "latin-1" ? Math.max(0, file.text.search(/[^\p{ASCII}]/u)) : 0;
  const span = { source: file, start: at, end: Math.min(at + 1, file.text.length) };
  const help = "save it as UTF-8 without a byte-order mark, or run `iog-flake check --fix`";
  const fix = { kind: "resave", path: file.path, title: "save as UTF-8", certain: true } as const;
  if (file.encoding === "utf-8-bom") {
    return [
      error("syntax/byte-order-mark", span, "this file starts with a byte-order mark, which Nix refuses", help, fix),
    ];
  }
  if (file.encoding !== "latin-1") {
    return [error("syntax/encoding", span, "this file is saved as UTF-16, which Nix cannot read", help, fix)];
  }
  // Which code page it is cannot be known, so this fix is not applied unasked.
  const message = "this file is not UTF-8, so Nix will pass this character on garbled";
  return [
    { ...error("syntax/encoding", span, message, "save it as UTF-8", { ...fix, certain: false }), severity: "warning" },
  ];
}
