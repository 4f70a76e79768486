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
import type { OpenWorkspace } from "../workspace/open.ts";
import { type Command, exitStatus, isOn, textFlag } from "./command.ts";
import { folderOperand, openProject } from "./project.ts";
import { hasColour, inform, print, STDOUT } from "./terminal.ts";

export const check: Command = {
  summary: "Report every problem in the project, without Nix",
  operands: [folderOperand],
  flags: [
    { name: "format", choices: ["text", "json", "github", "sarif"], description: "How to print the problems" },
    { name: "strict", description: "Fail on warnings too" },
    { name: "fix", description: "Apply the fixes that are certain, then report what is left" },
    { name: "deep", description: "Also ask the installed Nix about the values that need it" },
  ],
  examples: [
    { command: "iog-flake check", purpose: "After editing a file in nix/" },
    { command: "iog-flake check --fix", purpose: "Track new files, regenerate, and mend what is certain" },
    { command: "iog-flake check --deep", purpose: "Find package names that nixpkgs does not have" },
    { command: "iog-flake check --strict --format github", purpose: "In a GitHub workflow" },
  ],
  async run(given) {
    if (isOn(given, "fix")) (await import("./check-fix.ts")).applyFixes(given.operands[0]);
    const workspace = openProject(given.operands[0]);
    const plain = checkWorkspace(workspace);
    const report = isOn(given, "deep") ? await deepened(workspace, plain) : plain;
    print(render(report, textFlag(given, "format"), workspace));
    const { errors, warnings } = report.summary;
    return errors > 0 || (warnings > 0 && isOn(given, "strict")) ? exitStatus.problems : exitStatus.done;
  },
};

async function deepened(workspace: OpenWorkspace, report: Report): Promise<Report> {
  const isGenerated = workspace.adopted && workspace.disk.kind("flake.nix") !== undefined;
  if (report.summary.errors === 0 && isGenerated) {
    inform("Asking Nix, which may first download the flake's inputs.");
    return (await import("../deep/deep.ts")).checkDeeply(workspace, report);
  }
  inform(
    `Nix was not asked: ${isGenerated ? "it would stop at the errors below" : "this flake is not a generated one"}.`,
  );
  return report;
}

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
