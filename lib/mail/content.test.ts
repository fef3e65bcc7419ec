import { parse } from "node-html-parser";
import { expect, onTestFinished, test } from "vitest";
import { startMailPreview } from "@/lib/dev/mail-preview";
import { absoluteUrl } from "@/lib/http/urls";
import { signInAs } from "@/lib/testing/browser-session";
import { useInbox } from "@/lib/testing/world";
import { messages, t } from "@/lib/texts";
import { NEW_PASSWORD, newAddress } from "@/tools/testing/passwords";
import { composeMail } from "./compose";
import { sendMail } from "./send";

const inbox = useInbox();
const FIREFOX = "Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:140.0) Gecko/20100101 Firefox/140.0";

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
