import fc from "fast-check";

/** How many times longer than usual to look. */
export const fuzzScale = Number(process.env.FUZZ_SCALE ?? 1);

/** The settings of a seeded run, which FUZZ_SEED and FUZZ_SCALE turn into a longer hunt. */
export function fuzzRuns(numRuns: number, seed = 1) {
  return { seed: Number(process.env.FUZZ_SEED ?? seed), numRuns: Math.ceil(numRuns * fuzzScale) };
}

/** A text with a few stretches cut out, repeated, or replaced by one of `pieces`. */
export function damaged(text: string, pieces: readonly string[], most = 8): fc.Arbitrary<string> {
  const piece = fc.option(fc.constantFrom("", ...pieces));
  return fc.array(fc.tuple(fc.nat(text.length), fc.nat(12), piece), { minLength: 1, maxLength: most }).map((edits) =>
    edits.reduce((result, [at, length, put]) => {
      return result.slice(0, at) + (put ?? result.slice(at, at + length).repeat(2)) + result.slice(at + length);
    }, text),
  );
}
