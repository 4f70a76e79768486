import { writeFileSync } from "node:fs";
import { registry } from "../src/components/registry.ts";
import { optionReference } from "../src/explain/reference.ts";
import { installedPath } from "../src/installation.ts";

writeFileSync(installedPath("docs", "options.md"), optionReference(registry));
