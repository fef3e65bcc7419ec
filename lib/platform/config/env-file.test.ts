import { execFile } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { tempFolder } from "@/tools/testing/folder";

const url = (path) => pathToFileURL(resolve(path)).href;
const script = `
  const { readEnvironment } = await import("${url("lib/platform/config/environment.ts")}");
  console.log(JSON.stringify(readEnvironment()));`;

/** In a process of its own, since @next/env loads once. */
async function read(files, env = {}) {
  const flags = ["--import", url("lib/cli/register.js"), "--input-type=module", "-e", script];
  return JSON.parse((await promisify(execFile)(process.execPath, flags, { cwd: tempFolder(files), env })).stdout);
}

test("a file with a BOM, CRLF, quotes and trailing spaces arrives as meant, and the more particular file wins", async () => {
  const lines = [
    '\ufeffMAIL_FROM="Café <a@example.com>" ',
    "# A comment",
    "export AUTH_PLAIN = plain  # and another, for $5",
    String.raw`AUTH_SECRET="ab\$cd#ef"`,
    `AUTH_COPY=\${AUTH_PLAIN}`,
    "AUTH_LOCAL=general",
    "THE_APPS_OWN=$AUTH_PLAIN#comment",
  ];
  const files = { ".env": lines.join("\r\n"), ".env.local": "AUTH_LOCAL=mine", ".env.development": "AUTH_PLAIN=other" };
  expect(await read(files)).toMatchObject({
    values: {
      MAIL_FROM: "Café <a@example.com>",
      AUTH_PLAIN: "plain",
      AUTH_SECRET: "ab$cd#ef",
      AUTH_COPY: "plain",
      AUTH_LOCAL: "mine",
    },
    problems: [],
  });
});

test("a secret that would be cut short is refused by its name, and is not printed", async () => {
  const secrets = ["ab$cd#ef", '"ab$cd#ef"', "'ab$cd#ef'", '"ab#ef', "“abef”", `ab\${UNSET}`, "ab #ef", ""];
  const file = secrets.map((secret, index) => `AUTH_${index}=${secret}`).join("\n");
  const { problems } = await read({ ".env": file }, { AUTH_7: "ab$cd" });
  expect(problems).toEqual(secrets.map((_, index) => expect.stringMatching(`^AUTH_${index} in .env `)));
  expect(problems.join()).not.toMatch(/ab[$#e]|#ef/);
});

test("a file in another encoding is refused, not misread", async () => {
  const files = { ".env": Buffer.from("A=Café", "latin1"), ".env.local": Buffer.from("\ufeffB=1", "utf16le") };
  expect((await read(files)).problems).toEqual(
    [".env.local", ".env"].map((name) => `${name} is not UTF-8 text. Save it as UTF-8.`),
  );
});

test("a command beside `npm run dev` reads development's files and that run's settings", async () => {
  const files = { ".env.production": "A=live", ".env.development": "A=mine", ".lanyard/settings.json": '{"B":"made"}' };
  expect((await read(files)).values).toMatchObject({ A: "mine", B: "made" });
});
