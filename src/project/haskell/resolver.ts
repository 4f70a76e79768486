/** Each GHC series with its first and last Stackage LTS. */
const LTS: readonly (readonly [series: string, first: number, last: number])[] = [
  ["8.0", 7, 9],
  ["8.2", 10, 11],
  ["8.4", 12, 12],
  ["8.6", 13, 14],
  ["8.8", 15, 16],
  ["8.10", 17, 18],
  ["9.0", 19, 19],
  ["9.2", 20, 20],
  ["9.4", 21, 21],
  ["9.6", 22, 22],
  ["9.8", 23, 23],
  ["9.10", 24, 24],
];

/** Nightlies move to the next series around each new LTS. The months of those moves are left out. */
const NIGHTLY: readonly (readonly [series: string, firstMonth: string, lastMonth: string])[] = [
  ["9.0", "2021-07", "2022-02"],
  ["9.2", "2022-04", "2022-10"],
  ["9.4", "2022-12", "2023-05"],
  ["9.6", "2023-07", "2023-11"],
  ["9.8", "2024-01", "2024-11"],
  ["9.10", "2025-01", "2025-06"],
  ["9.12", "2025-08", "2025-12"],
];

/** The GHC series, such as `9.6`, of `lts-22.43`, `nightly-2023-09-01`, `ghc-9.6.7` or a Stackage snapshot's URL. */
export function ghcSeriesOfResolver(resolver: string): string | undefined {
  const compiler = /^ghc-(\d+\.\d+)/.exec(resolver);
  if (compiler) return compiler[1];
  const lts = /^lts-(\d+)(?:\.\d+)?$/.exec(resolver) ?? /\/lts\/(\d+)\/\d+\.yaml$/.exec(resolver);
  if (lts) return LTS.find(([, first, last]) => first <= Number(lts[1]) && Number(lts[1]) <= last)?.[0];
  const nightly =
    /^nightly-(\d{4})-(\d\d)-\d\d$/.exec(resolver) ?? /\/nightly\/(\d{4})\/(\d\d?)\/\d+\.yaml$/.exec(resolver);
  if (!nightly) return undefined;
  const month = `${nightly[1]}-${nightly[2]?.padStart(2, "0")}`;
  return NIGHTLY.find(([, first, last]) => first <= month && month <= last)?.[0];
}
