import { type FileKind, systemArguments } from "../component.ts";
import { options, type ProjectOptions } from "./schema.ts";

export const projectFile: FileKind<ProjectOptions> = {
  name: "haskell-project",
  title: "the Haskell project",
  options,
  arguments: systemArguments,
};
