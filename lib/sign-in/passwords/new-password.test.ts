import { hash } from "node:crypto";
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { useSettings } from "@/lib/testing/world";
import { PASSWORD } from "@/tools/testing/passwords";
import { acceptPassword } from "./new-password";
import { matchesHash } from "./password-hash";

const owner = { name: "Ines Okonkwo-Marlow", email: "ines.marlow@example.com" };
const longest = Array.from({ length: 4 }, (_, n) => hash("sha256", String(n))).join("");

async function accepted(password: string): Promise<string> {
  const result = await acceptPassword(password, owner);
  if (!result.ok) throw new Error(`Refused as ${result.error}.`);
  return result.hash;
}

async function useBreachService(listener: RequestListener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  useSettings({ AUTH_BREACHED_PASSWORDS_URL: `http://127.0.0.1:${(server.address() as AddressInfo).port}/range` });
}

test.each([
  ["", "password_short"],
  ["x7#Qm!2vLp9$zR", "password_short"],
  ["🦊🌵🎻🧭🪁🍋🛶🔭", "password_short"],
  [`${longest}x`, "password_long"],
  ["password123456789", "password_common"],
  ["1qaz2wsx3edc4rfv", "password_common"],
  ["lanyard-password", "password_personal"],
  ["ines.marlow@example.com", "password_personal"],
  ["OkonkwoMarlow1990", "password_personal"],
  ["kiwi7kiwi7kiwi7kiwi7", "password_repeats"],
  ["abcdefghijklmnop", "password_sequence"],
  ["internationalization", "password_guessable"],
  ["strawberrygate868", "password_breached"],
])("a weak password is refused with its reason: %s", async (password, error) => {
  expect(await acceptPassword(password, owner)).toEqual({ ok: false, error });
});

test.each([
  "xqvmtzrkwplbdhg",
  "738204916558302719",
  PASSWORD,
  "雨の日に青い自転車で港まで行った",
  '<b>\'; DROP "plum" %s\\',
])("any kinds of character will do: %s", async (password) => {
  expect(await matchesHash(await accepted(password), password)).toBe(true);
});

test("nothing is cut from a password of 256 characters, or trimmed from its ends", async () => {
  const stored = await accepted(longest);
  expect(await matchesHash(stored, longest)).toBe(true);
  expect(await matchesHash(stored, longest.slice(0, -1))).toBe(false);
  expect(await matchesHash(await accepted(` ${PASSWORD} `), PASSWORD)).toBe(false);
});

test("an accent matches however the keyboard composes it", async () => {
  expect(await matchesHash(await accepted(`${PASSWORD} caf\u00e9`), `${PASSWORD} cafe\u0301`)).toBe(true);
});

test("a password is stored with Argon2id at 19 MiB and two passes, under a salt of its own", async () => {
  const stored = await accepted(PASSWORD);
  expect(stored).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
  expect(await accepted(PASSWORD)).not.toBe(stored);
});

test("the breach service learns five digits of the hash, and its padding counts for nothing", async () => {
  const digits = hash("sha1", PASSWORD).toUpperCase();
  const asked: unknown[] = [];
  let count = 12;
  await useBreachService((request, response) => {
    asked.push(request.url);
    response.end(`${"0".repeat(35)}:3\r\n${digits.slice(5)}:${count}\r\n`);
  });
  expect(await acceptPassword(PASSWORD, owner)).toEqual({ ok: false, error: "password_breached" });
  expect(asked).toEqual([`/range/${digits.slice(0, 5)}`]);
  count = 0;
  expect(await acceptPassword(PASSWORD, owner)).toMatchObject({ ok: true });
});

test.each<[string, RequestListener]>([
  ["fails", (_request, response) => response.writeHead(503).end()],
  ["never answers", () => {}],
])("a breach service that %s stops nobody", async (_name, listener) => {
  await useBreachService(listener);
  expect(await acceptPassword(PASSWORD, owner)).toMatchObject({ ok: true });
});
