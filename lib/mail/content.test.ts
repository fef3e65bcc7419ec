import { parse } from "node-html-parser";
import { createElement as h } from "react";
import { expect, onTestFinished, test } from "vitest";
import { startMailPreview } from "@/lib/dev/mail-preview";
import { absoluteUrl } from "@/lib/http/urls";
import { db } from "@/lib/platform/db/client";
import { signInAs } from "@/lib/testing/browser-session";
import { useConfig, useInbox } from "@/lib/testing/world";
import { messages, t } from "@/lib/texts";
import { NEW_PASSWORD, newAddress } from "@/tools/testing/passwords";
import { composeMail } from "./compose";
import { sendMail, sendReactMail } from "./send";

const inbox = useInbox();
const FIREFOX = "Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:140.0) Gecko/20100101 Firefox/140.0";

const List = ({ items }) => h("ul", null, ...items.map((item) => h("li", null, item)));

const linksIn = (html) =>
  parse(html)
    .querySelectorAll("a")
    .map((link) => link.getAttribute("href"));

test("a code stands in the subject and in both parts, and its mail has no link of ours", async () => {
  const email = newAddress();
  await sendMail(email, "confirm", { code: "48151623" });
  const { subject, text, html } = await inbox.nextMail(email);
  for (const part of [subject, text, parse(html).querySelector("body").text]) expect(part).toContain("48151623");
  expect(text).not.toMatch(/https?:/);
});

test("a security notice says when and from which browser, and links to the security page", async () => {
  const email = newAddress();
  const browser = await signInAs({ email });
  await browser.post("/security/password/set", { password: NEW_PASSWORD }, { "user-agent": FIREFOX });
  const { text, html } = await inbox.nextMail(email);
  for (const part of [text, parse(html).text]) {
    expect(part).toMatch(/When: \w+ \d+, \d{4}.* \d\d:\d\d UTC/);
    expect(part).toContain("Browser: Firefox on Windows");
  }
  expect(text).toContain(absoluteUrl("/security"));
  expect(linksIn(html)).toContain(absoluteUrl("/security"));
});

test("a change that was made in no browser of the user's names none", async () => {
  const { text } = await composeMail(t, "second_factor_off", {});
  expect(text).toContain("When:");
  expect(text).not.toContain("Browser:");
});

test("what a user typed stays text on one line, and becomes no link", async () => {
  const name = '<a href="https://evil.example">x</a>\r\n\r\nhttps://evil.example {host}\u202E';
  const { text, html } = await composeMail(t, "passkey_added", { name }, { userAgent: "Call evil.example/1 now" });
  const shown = '<a href="https://evil.example">x</a> https://evil.example {host} "';
  for (const part of [text, parse(html).text]) expect(part).toContain(shown);
  expect(linksIn(html).join()).not.toContain("evil");
  expect(text).toContain("Browser: unknown");
});

test("a component is mailed in the layout and the recipient's language, and a user's text in it stays text", async () => {
  useConfig({ locales: ["en", "de"] });
  const { email } = await db().user.create({ data: { email: newAddress(), locale: "de" } });
  const typed = '<a href="https://evil.example">x</a>\n\nSign in';
  const link = h("a", { href: absoluteUrl("/orgs") }, "Open");
  await sendReactMail(email, (t) => ({
    subject: `${t("header.signIn")}\r\nBcc: x`,
    body: h(List, { items: [typed, link] }),
  }));

  const { subject, text, html } = await inbox.nextMail(email);
  expect(subject).toBe("Anmelden Bcc: x");
  expect(text).toContain(`* <a href="https://evil.example">x</a> Sign in\n * Open [${absoluteUrl("/orgs")}]`);
  expect(parse(html).querySelectorAll(".card li")).toHaveLength(2);
  expect(linksIn(html)).toEqual([absoluteUrl("/orgs")]);
  expect(html).toContain("hat diese E-Mail");
});

test("a component that throws is a failed mail", async () => {
  const sent = await sendReactMail(newAddress(), () => ({ subject: "Hello", body: h(List, { items: null }) }));
  expect(sent).toMatchObject({ ok: false, error: "mail_failed" });
});

test("the preview shows every mail, in the language that is asked for", async () => {
  const preview = await startMailPreview({ ...process.env, TEST_CONFIG: "languages" });
  onTestFinished(preview.stop);
  const frames = parse(await (await fetch(`${preview.url}/?locale=de`)).text()).querySelectorAll("iframe");
  expect(frames.map((frame) => frame.getAttribute("title"))).toEqual(Object.keys(messages.mail).sort());
  for (const frame of frames) {
    expect(frame.getAttribute("srcdoc")).toContain('lang="de"');
    expect(frame.getAttribute("srcdoc")).not.toMatch(/mail(Parts)?\.\w+\.\w/);
  }
});
