import { beforeEach, expect, onTestFinished, test } from "vitest";
import { checkMail } from "@/lib/cli/doctor/mail";
import { deliverDue } from "@/lib/jobs/events/deliver";
import { notify } from "@/lib/jobs/events/notify";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { settingsProblems } from "@/lib/providers/check-settings";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useSettings } from "@/lib/testing/world";
import { ResendStandIn } from "@/tools/stand-ins/resend";
import { newAddress, PASSWORD } from "@/tools/testing/passwords";
import { resend } from "./resend";
import { sendMail } from "./send";

const MAIL_FROM = "Acme <hello@example.com>";
let standIn: ResendStandIn;

beforeEach(async () => {
  standIn = await new ResendStandIn().start();
  onTestFinished(() => standIn.stop());
  useSettings({ SMTP_URL: "", MAIL_FROM, RESEND_API_KEY: standIn.keys.sending });
  useConfig({ mailService: resend({ url: standIn.url }) });
});

async function retry(changes = {}) {
  await finishBackgroundWork();
  expect((await db().delivery.updateMany({ data: { dueAt: new Date(0), ...changes } })).count).toBe(1);
  await deliverDue(new AbortController().signal);
  expect(await db().delivery.count()).toBe(0);
}

test("with a service and no SMTP_URL, a visitor signs up by its mail", async () => {
  const [browser, email] = [new TestBrowser(), newAddress()];
  await browser.post("/sign-up/submit", { name: "Omar Vale", email, password: PASSWORD });
  expect(standIn.sent).toMatchObject([{ from: MAIL_FROM, to: email, html: expect.stringContaining("<html") }]);
  await browser.submit({ code: standIn.sent[0].subject.match(/\d{8}/)[0] });
  expect((await browser.session()).user.email).toBe(email);
});

test("a notice whose answer is lost is tried again, and delivered once", async () => {
  standIn.next("send", { drop: true, when: "after" });
  await notify(newAddress(), "password_changed");
  await retry();
  expect([standIn.requests("send").length, standIn.sent.length]).toEqual([2, 1]);
});

test("a notice that is tried again gives the time of the change", async () => {
  standIn.next("send", { status: 500 });
  await notify(newAddress(), "password_changed");
  await retry({ createdAt: new Date("2026-03-04T05:06:00Z") });
  expect(standIn.sent[0].text).toMatch(/March 4, 2026.* 05:06 UTC/);
});

test("two mails that read the same are both delivered", async () => {
  for (const _ of [1, 2]) await sendMail("jo@example.com", "taken");
  expect(standIn.sent).toHaveLength(2);
});

test("a service that hangs is cut off at the deadline, even if it ignores its signal", async () => {
  standIn.next("send", { hang: true });
  for (const service of [resend({ url: standIn.url }), { name: "Deaf", send: () => new Promise(() => {}) }]) {
    useConfig({ mailService: { ...service, deadlineMs: 100 } });
    expect(await sendMail("jo@example.com", "taken")).toMatchObject({ ok: false, cause: { name: "TimeoutError" } });
  }
});

test("doctor takes either kind of key, names a wrong or missing one, and sends nothing", async () => {
  const findings = [];
  for (const RESEND_API_KEY of [standIn.keys.full, standIn.keys.sending, "re_wrong", ""]) {
    useSettings({ RESEND_API_KEY });
    findings.push(...(await checkMail()));
  }
  expect(findings.map(({ level }) => level)).toEqual(["ok", "ok", "fault", "fault"]);
  expect(JSON.stringify(findings)).toMatch(/API key is invalid.*RESEND_API_KEY is not set/);
  expect(standIn.requests("send")).toEqual([]);
});

test("a service needs MAIL_FROM", () => {
  useSettings({ MAIL_FROM: "" });
  expect(settingsProblems().join()).toContain("MAIL_FROM is not set");
});
