import type { Setting } from "../../options/setting.ts";
import { type Component, type Prediction, projectArguments } from "../component.ts";
import { checkDocs } from "./rules.ts";
import { options, type ReadTheDocsSettings } from "./schema.ts";

type Settings = Setting<ReadTheDocsSettings>;

/** Undefined when only Nix can tell. */
function hasSite(settings: Settings): boolean | undefined {
  const siteDir = settings.get("siteDir");
  return siteDir.decided ? siteDir.value !== undefined : undefined;
}

function predict(settings: Settings): Prediction {
  const packages = [
    { name: "read-the-docs-site", description: "the documentation site, as HTML", present: hasSite(settings) },
    {
      name: "combined-haddock",
      description: "the packages' Haddock, as one site",
      present: settings.get("haddock").get("enable").value,
    },
  ];
  const outputs = packages
    .filter(({ present }) => present !== false)
    .map(({ name, description, present }) => ({
      path: ["packages", name],
      description,
      certain: present === true && settings.get("enable").decided,
    }));
  return { outputs, complete: true };
}

export const readTheDocs: Component<ReadTheDocsSettings> = {
  name: "read-the-docs",
  title: "the documentation",
  summary: "a Sphinx site for Read the Docs, and the packages' Haddock as one site",
  options,
  arguments: projectArguments,
  extendsShell: {
    binding: "docs",
    scripts: (settings) => (hasSite(settings) ? ["build-docs", "serve-docs"] : []),
    env: () => [],
  },
  check: checkDocs,
  wire: (_, workspace) => ({
    skeletons: ["read-the-docs"],
    stanzas: [
      {
        binding: "docs",
        skeleton: "read-the-docs.nix",
        ...(workspace.uses("haskell-project") && { arguments: { project: "project" } }),
      },
    ],
  }),
  predict,
  scaffold: async () => (await import("./scaffold.ts")).scaffold,
};
