import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { tempFolder } from "@/tools/testing/folder";
import { devSettingsFile, loadEnvFile, readEnvFiles } from "./env-file";
import { parseEnv } from "./env-syntax";

function enter(files: Record<string, string | Buffer>) {
  const before = process.cwd();
  onTestFinished(() => {
    process.chdir(before);
    vi.unstubAllEnvs();
  });
  process.chdir(tempFolder(files));
}

function read(files: Record<string, string | Buffer>) {
  enter(files);
  return readEnvFiles("production");
}

const saved = '\ufeffFIRST="Café <a@example.com>" \r\n# A comment\r\nexport SECOND = plain  # and another\r\n';

test.each([
  ["UTF-8", Buffer.from(saved)],
  ["UTF-16, as PowerShell saves it", Buffer.from(saved, "utf16le")],
  ["big-endian UTF-16", Buffer.from(saved, "utf16le").swap16()],
])("a file with a BOM, CRLF, quotes and trailing spaces arrives as meant in %s", (_, bytes) => {
  expect(read({ ".env": bytes })).toEqual({ values: { FIRST: "Café <a@example.com>", SECOND: "plain" }, problems: [] });
});

test.each(["ab$cd#ef", '"ab$cd#ef"', "'ab$cd#ef'", '"ab#ef', "“ab#ef”"])(
  "the secret %s is refused by its name and line, and is not printed",
  (written) => {
    const { values, problems } = read({ ".env": `A=1\nAUTH_ACME_SECRET=${written}\nB=2` });
    expect(values).toEqual({ A: "1", B: "2" });
    expect(problems).toEqual([expect.stringContaining(".env, line 2: AUTH_ACME_SECRET")]);
    expect(problems[0]).not.toMatch(/ab[$#]|#ef/);
  },
);

test("that secret arrives whole once it is written as the message says", () => {
  expect(read({ ".env": String.raw`A="ab\$cd#ef"` }).values).toEqual({ A: "ab$cd#ef" });
});

test("a file in another encoding is refused, not misread", () => {
  expect(read({ ".env": Buffer.from("A=Café", "latin1") })).toEqual({
    values: {},
    problems: [".env is not UTF-8 text. Save it as UTF-8."],
  });
});

test("the more particular file wins, and another mode's is not read", () => {
  const files = { ".env": "A=1\nB=1", ".env.local": "A=2", ".env.development": "B=3" };
  expect(read(files).values).toEqual({ A: "2", B: "1" });
});

test("a command beside `npm run dev` reads development's files, and otherwise production's", () => {
  enter({ ".env.production": "A=live", ".env.development": "A=mine" });
  vi.stubEnv("NODE_ENV", undefined);
  expect(readEnvFiles().values).toEqual({ A: "live" });
  mkdirSync(".lanyard");
  writeFileSync(devSettingsFile, "{}");
  expect(readEnvFiles().values).toEqual({ A: "mine" });
});

test("a $ in the environment is refused where a file names the same setting", () => {
  enter({ ".env": "CUT=\n" });
  vi.stubEnv("LANYARD_ENV_FILES", "").stubEnv("CUT", "ab$cd");
  expect(loadEnvFile()).toEqual([expect.stringContaining("CUT has a $")]);

  const { processEnv } = createRequire(import.meta.url)("@next/env");
  processEnv([{ path: ".env", contents: "CUT=\n", env: {} }], ".", console, true);
  expect(process.env.CUT).toBe("ab");
});

test.each([
  ["ab", "ab\\$cd", 1],
  ["abcd$", "", 0],
  ["ab$cd", "ab\\$cd", 0],
  ["", "\\$cd", 0],
])("%j in the environment and %j in a file make %i problems", (given, written, count) => {
  enter({ ".env": `BOTH=${written}\n` });
  vi.stubEnv("LANYARD_ENV_FILES", "").stubEnv("BOTH", given);
  expect(loadEnvFile()).toHaveLength(count);
});

test("a value that is accepted is the one that Next.js reads too", () => {
  const { processEnv } = createRequire(import.meta.url)("@next/env");
  const pieces = fc.constantFrom("a", "B", " ", "#", "$", "\\$", "\\", "\\n", "=", '"', "'", "{", "}", "é");
  const written = fc.tuple(fc.constantFrom("", '"', "'"), fc.string({ unit: pieces, maxLength: 6 }));
  fc.assert(
    fc.property(written, ([quote, value]) => {
      const contents = `SAMPLE=${quote}${value}${quote}\n`;
      const ours = parseEnv(contents);
      fc.pre(ours.problems.length === 0);
      const [, theirs] = processEnv([{ path: ".env", contents, env: {} }], ".", console, true);
      delete process.env.SAMPLE;
      expect(theirs.SAMPLE).toBe(ours.values.SAMPLE);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
