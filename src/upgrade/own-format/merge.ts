import { diff3Merge, diffComm } from "node-diff3";

export const CONFLICT_START = "<<<<<<< yours";

/** Merges an edited text with a fresh one. With no `original` to tell who changed what, every difference is a conflict. */
export function mergeTexts(edited: string, original: string | undefined, fresh: string): string {
  const [yours, generated] = [linesOf(edited), linesOf(fresh)];
  const lines =
    original === undefined
      ? diffComm(yours, generated).flatMap(({ common, buffer1, buffer2 }) => common ?? conflict(buffer1, buffer2))
      : diff3Merge(yours, linesOf(original), generated).flatMap(
          (region) => region.ok ?? conflict(region.conflict?.a ?? [], region.conflict?.b ?? []),
        );
  return `${lines.join("\n")}\n`;
}

function linesOf(text: string): string[] {
  return text.replace(/\n$/, "").split("\n");
}

function conflict(yours: readonly string[], generated: readonly string[]): string[] {
  return [CONFLICT_START, ...yours, "=======", ...generated, ">>>>>>> generated"];
}
