import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseEnv } from "node:util";
import { afterEach, expect, test, vi } from "vitest";
import { tempFolder } from "@/tools/testing/folder";
import { parseSettings } from "./settings";

afterEach(() => void vi.unstubAllEnvs());

function parse(changes: Record<string, string>) {
  for (const [name, value] of Object.entries(changes)) vi.stubEnv(name, value);
  return parseSettings();
}

test.each(["https://example.com/", "https://example.com/api/auth", " https://EXAMPLE.com:443 "])(
  "AUTH_URL=%s is that origin",
  (AUTH_URL) => expect(parse({ AUTH_URL }).settings?.AUTH_URL).toBe("https://example.com"),
);

test.each([
  ["https://example.com/portal?page=1", "no path"],
  ["http://example.com", "localhost only"],
  ["example.com", "https://"],
])("AUTH_URL=%s is refused with the reason", (AUTH_URL, reason) => {
  expect(parse({ AUTH_URL }).problems).toEqual([expect.stringMatching(`^AUTH_URL .*${reason}`)]);
});

test("one list names every wrong setting, and no value", () => {
  const { settings, problems } = parse({
    AUTH_SECRET: "hunter2",
    AUTH_TOKEN_KEYS: " ",
    DATABASE_URL: "mysql://root:hunter2@db/app",
    DATABASE_POOL_SIZE: "many",
    SMTP_URL: "smtp://mail.example.com",
  });
  expect(settings).toBeUndefined();
  expect(problems.map((problem) => problem.split(" ")[0])).toEqual([
    "AUTH_SECRET",
    "AUTH_TOKEN_KEYS",
    "DATABASE_URL",
    "DATABASE_POOL_SIZE",
    "MAIL_FROM",
  ]);
  expect(problems.join()).not.toContain("hunter2");
});

test("a secret can come from a mounted file", () => {
  const secret = "a-mounted-secret-$-#-0123456789abcdef";
  const AUTH_SECRET_FILE = join(tempFolder({ secret: `${secret}\n` }), "secret");
  expect(parse({ AUTH_SECRET_FILE }).problems).toEqual(["AUTH_SECRET and AUTH_SECRET_FILE are both set. Remove one."]);
  expect(parse({ AUTH_SECRET: "" }).settings?.AUTH_SECRET).toEqual([secret]);
  expect(parse({ AUTH_SECRET_FILE: `${AUTH_SECRET_FILE}s` }).problems[0]).toMatch(
    /^AUTH_SECRET_FILE .* cannot be read/,
  );
});

test("a copy of .env.example sets nothing", () => {
  const values = parseEnv(readFileSync(".env.example", "utf8"));
  expect(new Set(Object.values(values))).toEqual(new Set([""]));
});

const [pooled, direct] = ["postgres://pooled/app", "postgres://direct/app"];

test.each([
  ["Neon", { DATABASE_URL: pooled, DATABASE_URL_UNPOOLED: direct }],
  ["Supabase", { DATABASE_URL: "", POSTGRES_URL: pooled, POSTGRES_URL_NON_POOLING: direct }],
  ["Prisma Postgres", { DATABASE_URL: direct, DATABASE_URL_POOLED: pooled }],
])("on Vercel, the variables of %s are enough", (_, variables) => {
  expect(parse({ VERCEL: "1", ...variables }).settings).toMatchObject({ DATABASE_URL: pooled, DIRECT_URL: direct });
});

test("on Vercel, production and a preview each find their own origin", () => {
  const hosts = { VERCEL_PROJECT_PRODUCTION_URL: "example.com", VERCEL_BRANCH_URL: "pr-12.preview.example.com" };
  const originOn = (VERCEL_ENV: string) =>
    parse({ VERCEL: "1", VERCEL_ENV, AUTH_URL: "", ...hosts }).settings?.AUTH_URL;
  expect(originOn("production")).toBe("https://example.com");
  expect(originOn("preview")).toBe("https://pr-12.preview.example.com");
});
