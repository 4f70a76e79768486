import type { CosmiconfigResult, OptionsSync } from "cosmiconfig";

// Cosmiconfig ships this class without its type.
declare module "cosmiconfig/dist/ExplorerSync.js" {
  export class ExplorerSync {
    constructor(options: OptionsSync & { moduleName: string; metaConfigFilePath: null });
    load(path: string): CosmiconfigResult;
  }
}
