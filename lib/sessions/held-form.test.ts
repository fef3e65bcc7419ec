import { expect, test } from "vitest";
import { readReturnedForm } from "@/lib/http/returned-form";
import { absoluteUrl } from "@/lib/http/urls";
import { db } from "@/lib/platform/db/client";
import { signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { makeUpSession } from "@/lib/testing/made-up-user";
import { ageSessions, fromPage, visitOf } from "@/tools/testing/forms";
import { createPasswordUser, PASSWORD, tryPassword } from "@/tools/testing/passwords";
import { findHeldForm } from "./held-form";
import { loadSession } from "./read";

async function agedAdmin() {
  const { id, email } = await createPasswordUser({ roles: ["Admin"] });
  const browser = await tryPassword(email);
  await ageSessions(id);
  return { browser, email };
}

async function offeredTo(browser, returnTo) {
  const { searchParams } = new URL(absoluteUrl(returnTo));
  return findHeldForm(await loadSession(await visitOf(browser)), searchParams.get("form"), searchParams.get("id"));
}

test("after /confirm the form is one press away, in that session only, and once", async () => {
  const { browser, email } = await agedAdmin();
  const { user } = await makeUpSession();
  const fields = { userId: user.id, change: "add-role", name: "Editor" };
  const roles = async () => (await db().user.findUniqueOrThrow({ where: { id: user.id } })).roles;
  const { returnTo } = (await browser.post("/admin/change", fromPage({ ...fields, _label: "Add" }))).query;
  expect((await browser.post("/confirm/start", { password: PASSWORD, returnTo })).page).toBe("/confirm/resume");
  expect(await roles()).not.toContain("Editor");
  expect(await offeredTo(await signInAs({ roles: ["Admin"] }), returnTo)).toBeNull();
  expect(await offeredTo(await tryPassword(email), returnTo)).toBeNull();

  const held = await offeredTo(browser, returnTo);
  expect(held).toMatchObject({ label: "Add", values: fields });
  await browser.post(held.action, fromPage({ ...held.values, _resumed: "" }));
  expect(await roles()).toContain("Editor");
  expect(await offeredTo(browser, returnTo)).toBeNull();
});

test("a tab is never offered the form that another tab sent later", async () => {
  const { browser } = await agedAdmin();
  const send = async (id) => (await browser.post("/security/passkeys/remove", fromPage({ id }))).query.returnTo;
  const [first, second] = [await send("one"), await send("two")];
  expect(await offeredTo(browser, first)).toBeNull();
  expect(await offeredTo(browser, second)).toMatchObject({ values: { id: "two" } });
});

test("a form with a password goes back to its page, with its other values only", async () => {
  const { browser } = await agedAdmin();
  const fields = { current: "old", password: "new", again: "new", "_secret.again": "", endOthers: "on" };
  const { returnTo } = (await browser.post("/security/password/set", fromPage(fields))).query;
  expect(returnTo).toBe("/security/password?notice=send_again");
  expect((await readReturnedForm(await visitOf(browser), returnTo)).values).toEqual({ endOthers: "on" });
});

test("what was typed outlasts the end of the session, for the same user only", async () => {
  const { id, email } = await createPasswordUser();
  const browser = new TestBrowser();
  const { page, query } = await browser.post("/profile/name", fromPage({ name: "Ines Marlow", _user: id }));
  expect(page).toBe("/sign-in");
  const { url } = await browser.post("/sign-in/start", fromPage({ email, password: PASSWORD, ...query }));
  expect(url.href).toBe(absoluteUrl("/profile?notice=send_again"));
  expect((await readReturnedForm(await visitOf(browser), url.href, id)).values).toEqual({ name: "Ines Marlow" });
  expect(await readReturnedForm(await visitOf(browser), url.href, "another")).toBeNull();
});

test("a program's post is sent to /confirm with the form's own page", async () => {
  const { browser } = await agedAdmin();
  expect((await browser.post("/security/download")).query).toEqual({ returnTo: "/security" });
});
