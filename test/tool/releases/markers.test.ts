import { expect, test } from "vitest";
import { environmentsFor, holds } from "../../../src/releases/markers.ts";

test.each([
  ['python_version < "3.9"', false, false],
  ['python_version >= "3.9"', true, true],
  ["python_full_version == '3.13.*'", true, true],
  ['python_version ~= "3.8"', true, true],
  ['"3.14" > python_version', true, true],
  ['extra == "test"', false, false],
  ['sys_platform == "darwin"', false, true],
  ['platform_system != "Windows"', true, true],
  ['"linux" in sys_platform', true, false],
  ['platform_machine not in "arm64 aarch64"', true, false],
  ['os_name == "posix" or os_name == "nt" and extra == "a"', true, true],
  ['(os_name == "posix" or os_name == "nt") and extra == "a"', false, false],
])("%s is %s on Linux and %s on macOS", (marker, ...expected) => {
  expect(environmentsFor("3.13").map((environment) => holds(marker, environment))).toEqual(expected);
});
