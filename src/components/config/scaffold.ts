import { printNix } from "../../nix/print.ts";
import type { ListQuestion, Scaffold } from "../scaffold.ts";
import { configOptions } from "./schema.ts";

const systems: ListQuestion = {
  kind: "list",
  flag: "systems",
  message: "Which systems will it run on?",
  choices: [
    { value: "x86_64-linux" },
    { value: "aarch64-linux" },
    { value: "aarch64-darwin", hint: "Apple silicon" },
    { value: "x86_64-darwin", hint: "Intel Macs, on an older nixpkgs" },
  ],
};

export const scaffold: Scaffold = {
  questions: [systems],
  detect: () => ({ suggested: true }),
  async create({ ask, description }) {
    const usual = configOptions.options.systems?.default as readonly string[];
    const isIntelMac = process.platform === "darwin" && process.arch === "x64";
    const chosen = await ask(systems, isIntelMac ? [...usual, "x86_64-darwin"] : usual);
    const isUsual = chosen.length === usual.length && usual.every((system) => chosen.includes(system));
    const settings = printNix({ description: description || undefined, systems: isUsual ? undefined : chosen });
    return { settings: `# The flake as a whole. \`iog-flake explain config\` lists the options.\n${settings}\n` };
  },
};
