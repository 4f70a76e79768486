import { guardsHeading, printGuards } from "../options/guards.ts";
import { generatedFolder, type OpenWorkspace } from "../workspace/open.ts";
import { type Copy, textOfCopy } from "./copies.ts";
import { printFlake, type Wired } from "./print.ts";
import { skeletonFiles } from "./skeletons.ts";

export function wiringsOf(workspace: OpenWorkspace): Wired[] {
  return workspace.components.map((component) => ({
    ...workspace.wiringOf(component),
    component: component.name,
  }));
}

/** What a generated file holds below its header. */
export type Content = string | Copy;

export function bodyOf(content: Content): string {
  return typeof content === "string" ? content : textOfCopy(content);
}

/** Every file that `generate` keeps in a project, by path. */
export function generatedFiles(workspace: OpenWorkspace): Map<string, Content> {
  const wirings = wiringsOf(workspace);
  const folder = generatedFolder(workspace.tool);
  const files = new Map<string, Content>([["flake.nix", printFlake(workspace, wirings)]]);
  for (const [index, wiring] of wirings.entries()) {
    const skeletons = [...wiring.stanzas.map((stanza) => stanza.skeleton), ...(wiring.skeletons ?? [])];
    for (const skeleton of skeletons.flatMap(skeletonFiles)) {
      const path = `${folder}/${skeleton}`;
      if (!files.has(path)) files.set(path, { skeleton });
    }
    const component = workspace.components[index];
    const kinds = { ...(component && skeletons.length > 0 && { [component.name]: component }), ...wiring.moreOptions };
    for (const [name, { title, options }] of Object.entries(kinds)) {
      const { guardsFile } = options;
      const content = guardsFile ? { heading: guardsHeading(title), guardsFile } : printGuards(title, options);
      files.set(`${folder}/options/${name}.nix`, content);
    }
    for (const { path, text } of wiring.files ?? []) files.set(path, text);
  }
  return files;
}
