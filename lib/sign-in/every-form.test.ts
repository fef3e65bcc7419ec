// Driven by the access lists, which every route must be on, so a new form is tried here without being named.
import { describe, expect, test } from "vitest";
import { access, featureEntries } from "@/e2e/lanyard/access-list";
import { features } from "@/lib/features/list";
import { absoluteUrl } from "@/lib/http/urls";
import { db } from "@/lib/platform/db/client";
import { findHeldForm } from "@/lib/sessions/held-form";
import { loadSession } from "@/lib/sessions/read";
import { type Entry, entriesOf, pathOf } from "@/lib/testing/access/kinds";
import { signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { makeUpSession } from "@/lib/testing/made-up-user";
import { useConfig, useStandIn } from "@/lib/testing/world";
import { ageSessions, clickTwice, fromPage, visitOf } from "@/tools/testing/forms";

// What a feature opens to anyone is mostly a protocol's endpoint, and no form.
const ofFeatures = (await featureEntries()).filter(({ kind }) => kind !== "open");
const entries = [...entriesOf(access), ...ofFeatures];

/** A script fetches a passkey's options, and programs call /api. */
const formsIn = (...kinds: string[]) =>
  entries
    .filter(({ name, kind }) => kinds.includes(kind) && /^POST (?!\/api\/|.*options$)/.test(name))
    .map((entry): [string, Entry] => [pathOf(entry.name), entry]);

/** A browser that may send the form, and enough to pass its schema. */
async function open(entry: Entry) {
  if (ofFeatures.includes(entry)) {
    useConfig({ features: Object.fromEntries(Object.keys(features).map((name) => [name, true])) });
  }
  const browser = entry.kind === "open" ? new TestBrowser() : await signInAs({ roles: [entry.role ?? "Admin"] });
  const { user: other } = await makeUpSession();
  const email = `new-${other.email}`;
  const usual = { userId: other.id, change: "lock", name: "Changed", understood: "on", locale: "en", email };
  const fields: Record<string, string> = { ...usual, ...entry.form };
  if (typeof entry.seed === "function") {
    const user = await db().user.findUniqueOrThrow({ where: { id: await browser.userId() } });
    for (const [name, value] of Object.entries(await entry.seed({ user, secret: other.id }))) fields[name] = `${value}`;
  }
  return { browser, fields, path: pathOf(entry.name).replace(/\[(\w+)\]/g, (_, name) => fields[name]) };
}

const stored = async () => [await db().user.findMany({ orderBy: { id: "asc" } }), await db().auditEvent.count()];

describe("a double click", () => {
  const forms = formsIn("open", "user", "recent", "roles");

  test.each(forms.filter(([path]) => path !== "/security/download"))(
    "%s answers both alike, and acts once",
    async (_, entry) => {
      const { browser, fields, path } = await open(entry);
      const provider = path === "/link-account/link" ? (await useStandIn()).id : undefined;
      const body = new URLSearchParams(fromPage({ ...fields, ...(provider && { provider }) }));
      const send = async (copy: TestBrowser) => {
        const { status, headers } = await copy.fetch(path, { method: "POST", body });
        // A ticket lets a page show a secret once, so each answer has its own.
        const cookies = headers.getSetCookie().map((cookie) => cookie.replace(/-ticket=[^;]+/, "-ticket"));
        return { status, location: headers.get("location"), cookies };
      };
      const [one, two, three] = await Promise.all([browser.copy(), browser.copy(), browser.copy()]);
      await db().formRecord.deleteMany();

      const [first, meanwhile] = await Promise.all([send(one), send(two)]);
      expect(first.status, "Add what this form needs to open(), or to `forms` in its feature's access.ts").toBe(303);
      expect(meanwhile).toEqual(first);
      expect(await db().formRecord.count()).toBe(1);
      const after = await stored();
      expect(await send(three)).toEqual(first);
      expect(await stored()).toEqual(after);
    },
  );

  test("/security/download gives the file to the request that the browser keeps", async () => {
    const { second } = await clickTwice(await signInAs({ name: "Ines Marlow" }), "/security/download");
    expect(await second.response.text()).toContain("Ines Marlow");
  });
});

// signed-in-form.test.ts has the tab in which another user has signed in.
describe("a stale tab", () => {
  test.each(formsIn("user", "recent", "roles"))("%s asks to sign in once the session has ended", async (_, entry) => {
    const { browser, fields, path } = await open(entry);
    const userId = await browser.userId();
    const form = fromPage({ ...fields, _user: userId });
    await db().session.deleteMany({ where: { userId } });
    const before = await stored();
    const { page, query } = await browser.post(path, form);
    expect(page).toBe("/sign-in");
    expect(query.returnTo ?? "").not.toContain("/confirm/resume");
    expect(await stored()).toEqual(before);
  });

  const paused = formsIn("open").filter(([path]) =>
    /^\/sign-in\/(check|code|password|second-factor|set-up|welcome)\//.test(path),
  );
  test.each(paused)("%s says that its attempt has expired", async (path, entry) => {
    const { browser, fields } = await open(entry);
    const { query } = await browser.post(path, fromPage({ ...fields, attempt: "gone" }));
    expect(query.error).toBe("expired");
  });
});

describe("an aged session", () => {
  async function sendAged(entry: Entry) {
    const { browser, fields, path } = await open(entry);
    await ageSessions(await browser.userId());
    const before = await stored();
    return { browser, fields, path, before, at: await browser.post(path, fromPage(fields)) };
  }

  test.each(formsIn("recent", "roles"))("%s does nothing yet, and is offered again", async (_, entry) => {
    const { browser, fields, path, before, at } = await sendAged(entry);
    expect(at.page).toBe("/confirm");
    expect(await stored()).toEqual(before);
    const { pathname, searchParams } = new URL(absoluteUrl(String(at.query.returnTo)));
    expect(pathname).toBe("/confirm/resume");
    const held = await findHeldForm(await loadSession(await visitOf(browser)), path, searchParams.get("id"));
    expect(held).toMatchObject({ action: path, values: fields });
  });

  test.each(formsIn("user"))("%s does not wait for /confirm", async (_, entry) => {
    expect((await sendAged(entry)).at.query.returnTo ?? "").not.toContain("/confirm/resume");
  });
});
