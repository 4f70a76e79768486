import { printNix } from "../../nix/print.ts";
import type { Scaffold, TextQuestion } from "../scaffold.ts";

const cachix: TextQuestion = {
  kind: "text",
  flag: "cachix",
  message: "Which Cachix cache should CI fill? (leave it empty for none)",
  validate: (name) =>
    /^([A-Za-z0-9][A-Za-z0-9-]*)?$/.test(name) ? undefined : "write the cache's name alone, without `.cachix.org`",
};

export const scaffold: Scaffold = {
  questions: [cachix],
  detect: () => ({ suggested: false }),
  async create({ ask }) {
    const cache = await ask(cachix, "");
    const comment = "# The workflow that builds every job. `iog-flake explain github-actions` lists the options.";
    const giveToken = { command: "gh secret set CACHIX_AUTH_TOKEN", purpose: `let CI push to ${cache}.cachix.org` };
    return {
      settings: `${comment}\n${printNix({ cachix: cache || undefined })}\n`,
      nextSteps: cache ? [giveToken] : [],
    };
  },
};
