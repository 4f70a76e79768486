import { createRequire } from "node:module";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { folderWith } from "./project.ts";

/** GitHub's parser imports JSON in a way that only a bundler resolves. */
const outfile = join(folderWith(), "parser.cjs");
const stdin = { contents: 'export * from "@actions/workflow-parser";', resolveDir: import.meta.dirname };
buildSync({ stdin, outfile, bundle: true, platform: "node" });
const { parseWorkflow, convertWorkflowTemplate, NoOperationTraceWriter } = createRequire(import.meta.url)(outfile);

export async function syntaxErrors(content: string): Promise<string[]> {
  const { context, value } = parseWorkflow({ name: "workflow.yml", content }, new NoOperationTraceWriter());
  if (value) await convertWorkflowTemplate(context, value);
  return context.errors.getErrors().map(({ message }) => message);
}
