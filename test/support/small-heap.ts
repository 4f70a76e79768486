import { expect } from "vitest";
import { run } from "./project.ts";

/** The findings of the built command under a small heap. Anything on standard error would be a crash. */
export function checked(dir: string) {
  const { stdout, stderr } = run(["check", "--format", "json", dir], {
    env: { NODE_OPTIONS: "--max-old-space-size=512" },
  });
  expect(stderr).toBe("");
  return JSON.parse(stdout).diagnostics;
}
