export interface Summary {
  readonly errors: number;
  readonly warnings: number;
  readonly valuesChecked: number;
  /** Values that cannot be known without Nix. */
  readonly valuesUndecided: number;
}

/** For example "1 error, 2 warnings (11 values checked, 2 undecided without Nix)". It has no line end. */
export function summaryLine({ errors, warnings, valuesChecked, valuesUndecided }: Summary): string {
  const problems = [errors > 0 && counted(errors, "error"), warnings > 0 && counted(warnings, "warning")];
  const undecided = valuesUndecided > 0 ? `, ${valuesUndecided} undecided without Nix` : "";
  return `${problems.filter(Boolean).join(", ") || "no problems"} (${counted(valuesChecked, "value")} checked${undecided})`;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
