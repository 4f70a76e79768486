import { expect, test } from "vitest";
import { evaluateCondition, parseCondition } from "../../../../src/project/haskell/condition.ts";
import { parseVersion, parseVersionRange, satisfies } from "../../../../src/project/haskell/version.ts";

test.each([
  ["", ["0", "9.9"], []],
  [">=4.14 && <5", ["4.14", "4.20.1"], ["4.9", "5", "5.0"]],
  ["==1.0", ["1.0"], ["1", "1.0.0"]],
  ["== 1.2.*", ["1.2", "1.2.9"], ["1", "1.3", "1.20"]],
  ["^>=1.2.3", ["1.2.3", "1.2.9"], ["1.2.2", "1.3"]],
  ["^>=1", ["1", "1.0.5"], ["1.1"]],
  ["^>= { 1.2, 2.0 }", ["1.2.1", "2.0"], ["1.3"]],
  ["<1 || >2 && <=3", ["0.5", "3"], ["2", "3.0"]],
  ["(<1 || >2) && >0.7", ["0.8", "4"], ["0.5"]],
  ["-none", [], ["1"]],
])("the range %j", (text, inside, outside) => {
  const accepted = [...inside, ...outside].filter((v) => satisfies(parseVersion(v), parseVersionRange(text)));
  expect(accepted).toEqual(inside);
});

test.each([">=", "1.0", ">1 <2", "(>1", "== {1,", ">1.*", ">1..2"])("%j is not a range", (text) => {
  expect(parseVersionRange(text)).toBeUndefined();
});

test.each([
  ["os(OSX)", { os: "darwin" }, true],
  ["os(mingw32)", { os: "windows" }, true],
  ["!os(linux)", {}, undefined],
  ["arch(i386)", { arch: "i686" }, true],
  ["os(linux) || flag(a)", { os: "linux" }, true],
  ["os(linux) && flag(a)", { os: "linux" }, undefined],
  ["os(linux) && flag(a)", { os: "osx" }, false],
  ["True || false && false", {}, true],
  ["flag(Fast)", { flags: { FAST: false } }, false],
  ["flag(constructor)", { flags: {} }, undefined],
  ["(impl(ghc>=9.6.1))", { ghc: "9.6" }, true],
  ["impl(ghc >= 9.6.3)", { ghc: "9.6" }, undefined],
  ["impl(ghc >= 9.6.3)", { ghc: "9.6.2" }, false],
  ["impl(ghc (>= 9 && < 9.8) || == 9.10.*)", { ghc: [9, 10] }, true],
  ["impl(ghc)", {}, true],
  ["impl(ghcjs)", {}, false],
  ["os(linux", { os: "linux" }, undefined],
])("%s with %j is %s", (text, facts, expected) => {
  expect(evaluateCondition(parseCondition(text), facts)).toBe(expected);
});
