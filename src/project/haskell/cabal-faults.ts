import { type Diagnostic, error } from "../../diagnostics/diagnostic.ts";
import { suggestion } from "../../diagnostics/nearest.ts";
import type { TextFile } from "../disk.ts";
import { saveAsUtf8, saveWithLf } from "../saved-form.ts";
import { kindOf } from "./cabal-component.ts";
import { badCondition, flagsIn, walkBranches } from "./condition.ts";
import type { Entry, Flag, Located, Section } from "./model.ts";
import { fieldValue, partOf, unquoted, words } from "./values.ts";

/** More faults in one file would only bury the first, and each looks through all the names for the closest. */
export const MAX_FAULTS = 100;

/** From 2.2 on, cabal looks for `cabal-version` in the raw bytes up to the first LF, before it parses anything. */
export function checkFirstLine(file: TextFile, spec: Located, problems: Diagnostic[]): void {
  const firstLine = file.text.split("\n", 1)[0] ?? "";
  if (file.encoding === "utf-8-bom") {
    const message = "a byte-order mark hides the `cabal-version` line, so cabal refuses this file";
    problems.push(
      error("cabal/encoding", spec.span, message, "save it as UTF-8 with no byte-order mark", saveAsUtf8(file)),
    );
  } else if (firstLine.includes("\r") && /\r./.test(firstLine)) {
    const message = "lines end with a lone CR, which hides the `cabal-version` line, so cabal refuses this file";
    problems.push(error("cabal/encoding", spec.span, message, "save it with LF line ends", saveWithLf(file.path)));
  } else if (!/^ *cabal-version *: *[\d.]+\s*$/.test(firstLine.toLowerCase())) {
    const message = "from version 2.2 on, `cabal-version` must be alone on the very first line, with no tab in it";
    const help = `start the file with the line \`cabal-version: ${spec.value}\``;
    problems.push(error("cabal/bad-field", spec.span, message, help));
  }
}

/** The faults that would make a component's details wrong: unreadable tests, unknown flags and unknown imports. */
export function checkStanzas(
  stanzas: readonly Section[],
  flags: readonly Flag[],
  hasImports: boolean,
  problems: Diagnostic[],
) {
  const commons = new Set<string>();
  const declared = new Set(flags.map((flag) => flag.value));
  const most = problems.length + MAX_FAULTS;
  for (const stanza of stanzas) {
    const isCommon = stanza.name === "common";
    if (isCommon ? !hasImports : !kindOf(stanza)) continue;
    // Cabal heeds only the imports at the top of a stanza.
    for (const entry of hasImports ? stanza.children : []) {
      if (entry.kind !== "field" || entry.name !== "import") break;
      const unknown = words(fieldValue(entry)).find((name) => !commons.has(name.value));
      if (!unknown || problems.length >= most) continue;
      const message = `no common stanza \`${unknown.value}\` is declared above this line`;
      const help = suggestion(unknown.value, Array.from(commons), "common stanza");
      problems.push(error("cabal/unknown-common-stanza", unknown.span, message, help));
    }
    if (isCommon) commons.add(unquoted(stanza.argument.value));
    walkBranches(
      stanza.children,
      [],
      (entry) => checkDependsComment(entry, problems),
      (condition, test) => {
        if (condition.kind === "unknown") problems.push(badCondition(test));
        // Cabal does not look at the flags of a common stanza that nothing imports.
        const flag = isCommon ? undefined : flagsIn(condition).find((name) => !declared.has(name));
        if (flag === undefined || problems.length >= most) return;
        const help =
          declared.size > 0 ? suggestion(flag, Array.from(declared), "flag") : `add a \`flag ${flag}\` section`;
        problems.push(error("cabal/unknown-flag", test.span, `this package declares no flag \`${flag}\``, help));
      },
    );
  }
}

function checkDependsComment(entry: Entry, problems: Diagnostic[]): void {
  if (entry.kind !== "field" || entry.name !== "build-depends") return;
  const whole = fieldValue(entry);
  if (!whole.value.includes("--")) return;
  const comment = /(?<=\s)--[^\r\n]*/.exec(whole.value);
  if (!comment) return;
  const { span } = partOf(whole, comment.index, comment.index + comment[0].length);
  const message = "cabal takes a comment after a dependency for part of it";
  problems.push(error("cabal/bad-field", span, message, "move the comment to a line of its own"));
}
