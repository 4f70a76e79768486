import { type Diagnostic, error, type Fix, warning } from "../diagnostics/diagnostic.ts";
import { wholeFile } from "../diagnostics/source.ts";
import { encodingName } from "./decode.ts";
import type { Encoding, TextFile } from "./disk.ts";

/** Latin-1 is a guess, since any other code page decodes just as well. So that fix is not applied unasked. */
export function saveAsUtf8({ path, encoding }: TextFile): Fix {
  return { kind: "resave", path, title: "save it as UTF-8", certain: encoding !== "latin-1" };
}

export function saveWithLf(path: string): Fix {
  return { kind: "resave", path, title: "save it with LF line ends", certain: true, changesLineEnds: true };
}

/** The problem with a file whose `reader` takes only plain UTF-8 and the encodings in `alsoReads`. */
export function checkEncoding(file: TextFile, reader: string, alsoReads: readonly Encoding[] = []): Diagnostic[] {
  const { path, encoding } = file;
  if (encoding === "utf-8" || alsoReads.includes(encoding)) return [];
  const fix = saveAsUtf8(file);
  const message = `\`${path}\` is saved as ${encodingName(encoding)}, which ${reader} cannot read`;
  const help = `save it as UTF-8 without a byte-order mark${fix.certain ? ", or run `iog-flake check --fix`" : ""}`;
  return [error("files/encoding", wholeFile(path), message, help, fix)];
}

/** The problem with a file whose lines all end in CR alone. To most programs it is one long line. */
export function checkLoneCr({ path, text }: TextFile, reader: string): Diagnostic[] {
  if (text.includes("\n") || !text.trimEnd().includes("\r")) return [];
  const message = `the lines of \`${path}\` end with a lone CR, so ${reader} takes it for one line`;
  const help = "save it with LF line ends, or run `iog-flake check --fix`";
  return [warning("files/line-ends", wholeFile(path), message, help, saveWithLf(path))];
}
