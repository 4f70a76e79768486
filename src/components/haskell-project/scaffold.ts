import { findProjectFolders } from "../../project/haskell/read.ts";
import type { Scaffold } from "../scaffold.ts";

export const scaffold: Scaffold = {
  questions: [],
  detect: (disk) => ({ suggested: findProjectFolders(disk).length > 0 }),
  create: async () => ({ settings: "{ }\n" }),
};
