import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { BeamProject } from "../../project/beam/read.ts";
import type { Disk } from "../../project/disk.ts";
import { checkEncoding, checkLoneCr } from "../../project/saved-form.ts";

/** Erlang takes this comment in either of the first two lines. */
const SAYS_LATIN_1 = /^(?:.*\r?\n)?[^%\n]*%.*coding\s*[:=]\s*latin-?1/i;

/** Elixir and Erlang read UTF-8 with no byte-order mark. Make reads any bytes, and Nix all but UTF-16. */
export function checkSavedFiles({ buildTool, manifest, appPath, lockPath }: BeamProject, disk: Disk): Diagnostic[] {
  return [manifest?.path, appPath, lockPath].flatMap((path) => {
    const file = path === undefined ? undefined : disk.text(path);
    if (!file) return [];
    const reader = buildTool === "erlang.mk" ? "make" : buildTool;
    const isDeclared = buildTool === "rebar3" && file.encoding === "latin-1" && SAYS_LATIN_1.test(file.text);
    const encoding = isDeclared ? [] : checkEncoding(file, reader, reader === "make" ? ["utf-8-bom", "latin-1"] : []);
    return [...encoding, ...checkLoneCr(file, reader)];
  });
}
