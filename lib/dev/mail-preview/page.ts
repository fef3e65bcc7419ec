// Prints the preview's page. Its argument is the page's query.

import { composeMail } from "@/lib/mail/compose";
import { locales, offeredLocale } from "@/lib/platform/config/locales";
import { type MailKind, messages, translatorFor } from "@/lib/texts";
import { html } from "../local-provider/html";

const samples: Record<string, string> = {
  account: "mira-holt",
  code: "48151623",
  days: "7",
  email: "mira.holt@example.com",
  name: "Work laptop",
  provider: "GitHub",
  role: "Editor",
  ways: "GitHub, Google",
};
const userAgent = "Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:140.0) Gecko/20100101 Firefox/140.0";

const query = new URLSearchParams(process.argv[2]);
const t = await translatorFor(offeredLocale(query.get("locale") ?? undefined) ?? locales()[0]);
const kinds = Object.keys(messages.mail).sort() as MailKind[];

/** A placeholder with no sample shows its own name. */
function valuesFor(kind: MailKind): Record<string, string> {
  const { subject, text } = t.messages.mail[kind];
  const names = [...(subject + text).matchAll(/\{\s*(\w+)/g)].map(([, name = ""]) => name);
  const own = names.filter((name) => name !== "app" && name !== "host");
  return Object.fromEntries(own.map((name) => [name, samples[name] ?? `[${name}]`]));
}

async function section(kind: MailKind) {
  const mail = await composeMail(t, kind, valuesFor(kind), { userAgent });
  return html`<section id="${kind}">
    <h2>${kind}</h2>
    <p>${mail.subject}</p>
    <iframe title="${kind}" sandbox srcdoc="${mail.html}"></iframe>
    <details><summary>Text part</summary><pre>${mail.text}</pre></details>
  </section>`;
}

const page = html`<!doctype html>
<html lang="en">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>Mail preview</title>
  <style>
    body { margin: 1rem; font-family: system-ui, sans-serif }
    html { color-scheme: light dark }
    main { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(23rem, 100%), 1fr)); gap: 1.5rem }
    nav a { margin-right: 1rem }
    h2 { margin-bottom: 0; font: bold 1rem monospace }
    section p { min-height: 2lh; margin: 0.25rem 0 }
    iframe { box-sizing: border-box; width: 100%; height: 36rem; border: 1px solid gray }
    pre { white-space: pre-wrap }
  </style>
  <h1>Mail preview</h1>
  <p>Edit <code>mail-layout.tsx</code> or <code>messages/</code>, and reload. Dark mode follows your system.</p>
  <nav>${locales().map((locale) => html`<a href="?locale=${locale}">${locale}</a>`)}</nav>
  <main>${await Promise.all(kinds.map(section))}</main>
</html>`;

process.stdout.write(page.text);
