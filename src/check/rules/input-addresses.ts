import { warning } from "../../diagnostics/diagnostic.ts";
import type { Declared } from "../subject/flake.ts";
import type { Rule } from "../subject/subject.ts";

/** An input's address as a browser or git shows it, which Nix takes for something else. */
export const inputAddresses: Rule = ({ inputs, workspace }) =>
  [...inputs.values()].flatMap((input) => {
    const { url = "", span } = input;
    const found = misreading(input);
    if (!found || workspace.disk.kind(url)) return [];
    const message = `Nix takes this input's address for ${found.takenFor}, and not for a repository`;
    return warning("flake/input-address", span, message, `write "${found.meant}"`);
  });

function misreading({ url = "", flake }: Declared): { takenFor: string; meant: string } | undefined {
  if (url === "" || url.startsWith("github:")) return undefined;
  const [, login, path] = /^(\w+@[\w.-]+):(.+)$/.exec(url) ?? [];
  if (login) return { takenFor: "a local path", meant: `git+ssh://${login}/${path}` };
  const [, scheme, host, repository] =
    /^(https:\/\/)?(github|gitlab)\.com\/([\w.-]+\/[\w.-]+?)(?:\.git)?\/?$/.exec(url) ?? [];
  if (!host) return undefined;
  return {
    takenFor: scheme ? (flake ? "an archive" : "a single file") : "a local path",
    meant: `${host}:${repository}`,
  };
}
