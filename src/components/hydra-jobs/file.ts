import { type FileKind, systemArguments } from "../component.ts";
import { type HydraJobsSettings, options } from "./schema.ts";

export const jobsFile: FileKind<HydraJobsSettings> = {
  name: "hydra-jobs",
  title: "the Hydra jobs",
  options,
  arguments: systemArguments,
};
