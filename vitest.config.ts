import { defineConfig } from "vitest/config";

/** One project per tier; docs/testing.md says what each proves. */
const tier = (name: string, seconds: number) => ({
  test: {
    name,
    include: [`test/${name}/**/*.test.ts`],
    testTimeout: seconds * 1000,
    hookTimeout: seconds * 1000,
  },
});

export default defineConfig({
  test: {
    globalSetup: "test/support/build.ts",
    projects: [
      tier("tool", 120),
      tier("host", 600),
      tier("upstream", 900),
      tier("corpus", 900),
      tier("online", 10_000),
    ],
  },
});
