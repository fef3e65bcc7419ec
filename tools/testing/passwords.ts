import { randomUUID } from "node:crypto";
import type { Prisma } from "#prisma-client";
import { db } from "@/lib/platform/db/client";
import { hashPassword } from "@/lib/sign-in/passwords/password-hash";
import { TestBrowser } from "@/lib/testing/browser-session";

export const PASSWORD = "plum ferry lantern oxide";
export const NEW_PASSWORD = "gravel tuba monsoon quilt";

export const newAddress = () => `${randomUUID()}@example.com`;

/** A user with an address of their own and the password `PASSWORD`, unless `data` says otherwise. */
export async function createPasswordUser(data: Prisma.UserCreateInput = {}) {
  const email = data.email ?? newAddress();
  const password = { create: { hash: await hashPassword(PASSWORD) } };
  const { id } = await db().user.create({ data: { name: "Ines Marlow", email, password, ...data } });
  return { id, email };
}

/** A new browser that has sent the sign-in form. Its `at` says how that went. */
export async function tryPassword(email: string, password = PASSWORD, headers = {}): Promise<TestBrowser> {
  const browser = new TestBrowser(headers);
  await browser.post("/sign-in/start", { email, password });
  return browser;
}

/** A new browser that has asked for a reset and given the mailed code. */
export async function resetUpToPassword(email: string, inbox: { nextCode(address: string): Promise<string> }) {
  const browser = new TestBrowser();
  await browser.post("/forgot-password/submit", { email });
  await browser.submit({ code: await inbox.nextCode(email) });
  return browser;
}
