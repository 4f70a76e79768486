/** No name that is worth a suggestion is longer, and the work grows with the square of the length. */
const LONGEST = 255;

/** A file full of wrong names would otherwise compare each with every one of as many right ones. */
const MOST_CANDIDATES = 5000;

/** Three rows of the table in `editDistance`, which runs too often to make its own. */
let rows: [Uint16Array, Uint16Array, Uint16Array] | undefined;

/** Edits (insert, delete, replace, swap of neighbours) between two words, or `limit + 1` when there are more. */
function editDistance(a: string, b: string, limit: number): number {
  if (Math.abs(a.length - b.length) > limit || b.length > LONGEST) return limit + 1;
  rows ??= [new Uint16Array(LONGEST + 1), new Uint16Array(LONGEST + 1), new Uint16Array(LONGEST + 1)];
  let [before, above, row] = rows;
  for (let j = 0; j <= b.length; j++) above[j] = j;
  for (let i = 1; i <= a.length; i++) {
    row[0] = i;
    let best = i;
    for (let j = 1; j <= b.length; j++) {
      const replace = (above[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1);
      let cost = Math.min((above[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1, replace);
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        cost = Math.min(cost, (before[j - 2] ?? 0) + 1);
      }
      row[j] = cost;
      best = Math.min(best, cost);
    }
    if (best > limit) return limit + 1;
    [before, above, row] = [above, row, before];
  }
  return Math.min(above[b.length] ?? 0, limit + 1);
}

/** The candidate that `word` is most likely a misspelling of. Letter case costs nothing. */
export function nearest(
  word: string,
  candidates: Iterable<string>,
  limit = Math.max(1, Math.ceil(word.length / 3)),
): string | undefined {
  const lower = word.toLowerCase();
  let best: string | undefined;
  let bestDistance = limit + 1;
  let seen = 0;
  for (const candidate of candidates) {
    if (++seen > MOST_CANDIDATES) break;
    const distance = editDistance(lower, candidate.toLowerCase(), bestDistance - 1);
    if (distance < bestDistance) {
      best = candidate;
      bestDistance = distance;
      if (distance === 0) break;
    }
  }
  return best;
}

/** Names for a sentence: "`a`, `b` and `c`". */
export function listed(names: Iterable<string>, conjunction: "and" | "or" = "and"): string {
  const quoted = Array.from(names, (name) => `\`${name}\``);
  const last = quoted.pop() ?? "none";
  return quoted.length > 0 ? `${quoted.join(", ")} ${conjunction} ${last}` : last;
}

/** Help for an unknown name: the closest known one, or else all of them. `noun` is singular. */
export function suggestion(word: string, candidates: readonly string[], noun: string): string {
  const closest = nearest(word, candidates);
  if (closest !== undefined) return `the closest ${noun} is \`${closest}\``;
  if (candidates.length === 0) return `remove it: there is no ${noun} to choose from`;
  const shown = candidates.slice(0, 30);
  return `choose from ${listed(shown)}${shown.length < candidates.length ? ", among others" : ""}`;
}
