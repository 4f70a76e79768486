import { diffComm } from "node-diff3";
import { fingerprintOf, readStamp, type Stamped } from "../../flake/header.ts";
import { runGit } from "../../project/git/run.ts";

/** Each stretch doubles the texts to try. */
const MAX_STRETCHES = 12;
const MAX_COMMITS = 200;

/** The text that an edited file was generated with, for a three-way merge. Its header has that text's fingerprint. */
export function findOriginal(root: string, path: string, edited: Stamped, fresh: string): string | undefined {
  return reassembled(edited, fresh) ?? fromHistory(root, path, edited);
}

/** Where the two texts differ, one of them still has the original lines, unless both have changed them. */
function reassembled({ body, fingerprint }: Stamped, fresh: string): string | undefined {
  const stretches = diffComm(body.split("\n"), fresh.split("\n"));
  const differing = stretches.filter(({ common }) => !common).length;
  if (differing > MAX_STRETCHES) return undefined;
  for (let choices = 0; choices < 2 ** differing; choices++) {
    let index = 0;
    const text = stretches
      .flatMap(({ common, buffer1, buffer2 }) => common ?? ((choices >> index++) & 1 ? buffer1 : buffer2))
      .join("\n");
    if (fingerprintOf(text) === fingerprint) return text;
  }
  return undefined;
}

function fromHistory(root: string, path: string, { fingerprint }: Stamped): string | undefined {
  const git = (...args: string[]) => {
    const result = runGit(root, args);
    return result.kind === "done" ? result.output.toString() : "";
  };
  const commits = git("log", `--max-count=${MAX_COMMITS}`, "--format=%H", "--", `./${path}`).split("\n");
  // The last of them is empty, which to `git cat-file` means the index.
  for (const commit of commits) {
    const body = readStamp(git("cat-file", "blob", `${commit}:./${path}`))?.body;
    if (body !== undefined && fingerprintOf(body) === fingerprint) return body;
  }
  return undefined;
}
