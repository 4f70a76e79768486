/** The conditions on a Python requirement (PEP 508), such as `python_version < "3.11" and extra == "test"`. */
import { compareVersions } from "../project/haskell/version.ts";

export type Environment = Readonly<Record<string, string>>;

/** The values of the markers on Linux and on macOS, for a version of CPython such as `3.13`. */
export function environmentsFor(python: string): Environment[] {
  const common = {
    extra: "",
    implementation_name: "cpython",
    implementation_version: `${python}.0`,
    os_name: "posix",
    platform_python_implementation: "CPython",
    python_full_version: `${python}.0`,
    python_version: python,
  };
  return [
    { ...common, sys_platform: "linux", platform_system: "Linux", platform_machine: "x86_64" },
    { ...common, sys_platform: "darwin", platform_system: "Darwin", platform_machine: "arm64" },
  ];
}

/** Whether a marker holds. A name that is not known is empty. */
export function holds(marker: string, environment: Environment): boolean {
  const tokens = marker.match(/"[^"]*"|'[^']*'|not\s+in\b|[<>=!~]+|[\w.]+|[()]/g) ?? [];
  let at = 0;

  const take = (token: string) => tokens[at] === token && ++at > 0;
  const next = () => tokens[at++] ?? "";
  const operand = (token: string) => (/^["']/.test(token) ? token.slice(1, -1) : (environment[token] ?? ""));

  function either(): boolean {
    let result = both();
    while (take("or")) result = both() || result;
    return result;
  }

  function both(): boolean {
    let result = single();
    while (take("and")) result = single() && result;
    return result;
  }

  function single(): boolean {
    if (!take("(")) return compare(operand(next()), next(), operand(next()));
    const result = either();
    take(")");
    return result;
  }

  return either();
}

function compare(left: string, operator: string, right: string): boolean {
  if (operator === "in") return right.includes(left);
  if (operator.startsWith("not")) return !right.includes(left);
  const isEqual = right.endsWith(".*") ? `${left}.`.startsWith(right.slice(0, -1)) : order(left, right) === 0;
  switch (operator) {
    case "==":
    case "===":
      return isEqual;
    case "!=":
      return !isEqual;
    case "<":
      return order(left, right) < 0;
    case "<=":
      return order(left, right) <= 0;
    case ">":
      return order(left, right) > 0;
    case ">=":
      return order(left, right) >= 0;
    case "~=":
      return order(left, right) >= 0 && `${left}.`.startsWith(right.replace(/[^.]*$/, ""));
    default:
      return false;
  }
}

/** As versions where both are, with 3.9 the same as 3.9.0, and otherwise as text. */
function order(left: string, right: string): number {
  const [a, b] = [left, right].map((text) => {
    const numbers = /^\d+(\.\d+)*/.exec(text)?.[0].split(".").map(Number);
    return numbers && [...numbers, 0, 0, 0].slice(0, 4);
  });
  if (a && b) return compareVersions(a, b);
  return left === right ? 0 : left < right ? -1 : 1;
}
