import { checkWorkspace, type Report } from "../check/check.ts";
import type { Workspace } from "../components/workspace.ts";
import { renderGithub } from "../diagnostics/render/github.ts";
import { renderJson } from "../diagnostics/render/json.ts";
import { renderSarif } from "../diagnostics/render/sarif.ts";
import { summaryLine } from "../diagnostics/render/summary.ts";
import { renderText } from "../diagnostics/render/text.ts";
import { explainCode } from "../explain/codes.ts";
import { componentNames } from "../explain/explain.ts";
import { installedVersion } from "../installation.ts";
import { type Command, exitStatus, isOn, textFlag } from "./command.ts";
import { folderOperand, openProject } from "./project.ts";
import { hasColour, print, STDOUT } from "./terminal.ts";

export const check: Command = {
  summary: "Report every problem in the project, without Nix",
  operands: [folderOperand],
  flags: [
    { name: "format", choices: ["text", "json", "github", "sarif"], description: "How to print the problems" },
    { name: "strict", description: "Fail on warnings too" },
  ],
  examples: [
    { command: "iog-flake check", purpose: "After editing a file in nix/" },
    { command: "iog-flake check --strict --format github", purpose: "In a GitHub workflow" },
  ],
  run(given) {
    const workspace = openProject(given.operands[0]);
    const report = checkWorkspace(workspace);
    print(render(report, textFlag(given, "format"), workspace));
    const { errors, warnings } = report.summary;
    return errors > 0 || (warnings > 0 && isOn(given, "strict")) ? exitStatus.problems : exitStatus.done;
  },
};

function render({ diagnostics, summary }: Report, format: string | undefined, workspace: Workspace): string {
  const prefix = () => workspace.git?.prefix ?? "";
  if (format === "json") return renderJson(diagnostics, summary);
  if (format === "github") return renderGithub(diagnostics, { prefix: prefix() }) + summaryLine(summary);
  if (format === "sarif") {
    const describe = (code: string) => explainCode(code, componentNames());
    return renderSarif(diagnostics, { version: installedVersion(), prefix: prefix(), describe });
  }
  if (diagnostics.length === 0) return summaryLine(summary);
  return `${renderText(diagnostics, { colour: hasColour(STDOUT) })}\n${summaryLine(summary)}`;
}
