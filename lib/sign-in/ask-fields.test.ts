import { expect, test } from "vitest";
import * as z from "zod";
import { makePerson } from "@/lib/dev/stand-ins/generic";
import { readReturnedForm } from "@/lib/http/returned-form";
import { db } from "@/lib/platform/db/client";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox, useStandIn } from "@/lib/testing/world";
import { exportUser } from "@/lib/users/export";
import { findOverview } from "@/lib/users/overview";
import { parseAnswers } from "@/lib/users/sign-up-fields";
import { fromPage, visitOf } from "@/tools/testing/forms";
import { newAddress, PASSWORD, tryPassword } from "@/tools/testing/passwords";

const inbox = useInbox();

const signUpFields = {
  company: { type: "text", label: "Company", required: true },
  code: { type: "text", label: "Code", schema: z.string().length(3, "Enter three letters.").toUpperCase() },
  size: { type: "choice", label: "Size", options: { small: "Up to 10", large: "More" } },
  news: { type: "checkbox", label: "News" },
};
const company = { "fields.company": "Acme" };

const storedFor = async (email) => (await db().user.findUnique({ where: { email } }))?.signUpFields;
const signUp = (browser, form) => browser.post("/sign-up/submit", { name: "Omar Vale", password: PASSWORD, ...form });

test.each([
  [{ "fields.company": " \u200b" }, { company: "Fill in this field." }],
  [{ "fields.company": "x".repeat(201) }, { company: "Enter at most 200 characters." }],
  [{ "fields.code": "ab" }, { code: "Enter three letters." }],
  [{ "fields.size": "constructor" }, { size: "Choose one of the options." }],
  [{ "fields.news": "false" }, { news: "Tick this box to continue." }],
])("a wrong answer has its own message (%#)", (answers, errors) => {
  useConfig({ signUpFields });
  expect(parseAnswers({ ...company, ...answers })).toEqual({ ok: false, errors, values: expect.anything() });
});

test("a sign-up keeps what was typed over a refusal, and stores the declared answers with the user", async () => {
  useConfig({ signUpFields });
  const [browser, email] = [new TestBrowser(), newAddress()];
  const form = { email, "fields.code": "abc", "fields.size": "large", "fields.news": "on", "fields.other": "x" };
  expect(await signUp(browser, fromPage(form))).toMatchObject({ page: "/sign-up", query: { error: "invalid_answer" } });
  const { values } = await readReturnedForm(await visitOf(browser), browser.at.url.href);
  expect(values).toMatchObject({ email, "fields.code": "abc" });

  await signUp(browser, { ...form, "fields.company": " Acme\n Ltd " });
  await browser.submit({ code: await inbox.nextCode(email) });
  const stored = { company: "Acme Ltd", code: "ABC", size: "large", news: true };
  expect((await exportUser(await browser.userId())).signUpFields).toEqual(stored);
  expect((await findOverview(await browser.userId())).signUpFields).toEqual(stored);
});

test("the welcome form is not skipped, and takes no newcomer without a required answer", async () => {
  useConfig({ signUpFields, welcome: { skipWhenComplete: true } });
  const [browser, person] = [new TestBrowser(), makePerson()];
  expect((await browser.through(await useStandIn(), person)).page).toBe("/sign-in/welcome");
  expect((await browser.submit({ name: "Mira" })).query.error).toBe("invalid_answer");
  expect(await storedFor(person.email)).toBeUndefined();

  expect((await browser.submit({ name: "Mira", ...company })).page).toBe("/");
  expect(await storedFor(person.email)).toEqual({ company: "Acme", news: false });
});

test("an ID token makes a user only if no field is required", async () => {
  const [acme, person] = [await useStandIn("acme"), makePerson()];
  const exchange = async () => {
    const body = JSON.stringify({ provider: "acme", idToken: await acme.mintIdToken(person) });
    return (await new TestBrowser().fetch("/api/v1/token", { method: "POST", body })).json();
  };
  useConfig({ signUpFields, welcome: { skipWhenComplete: true } });
  expect(await exchange()).toMatchObject({ error: "interaction_required", needs: "welcome" });
  expect(await storedFor(person.email)).toBeUndefined();

  useConfig({ signUpFields: { size: signUpFields.size } });
  expect(await exchange()).toHaveProperty("accessToken");
});

test("a sign-up that was waiting for its code when a field was added is asked for it", async () => {
  const [browser, email] = [new TestBrowser(), newAddress()];
  await signUp(browser, { email });
  useConfig({ signUpFields });
  expect((await browser.submit({ code: await inbox.nextCode(email) })).page).toBe("/sign-in/welcome");
  expect((await browser.submit({})).query.error).toBe("invalid_answer");
  expect(await storedFor(email)).toBeUndefined();

  expect((await browser.submit({ ...company, email: newAddress() })).page).toBe("/");
  expect(await storedFor(email)).toMatchObject({ company: "Acme" });
  expect(await (await tryPassword(email)).userId()).toBe(await browser.userId());
});
