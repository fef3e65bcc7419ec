import assert from "node:assert/strict";
import { randomBytes, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { type Browser as Chromium, chromium } from "@playwright/test";
import { solveChallenge } from "altcha-lib";
import { deriveKey } from "altcha-lib/algorithms/pbkdf2";
import { type Inbox, startInbox } from "@/lib/dev/inbox";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import findBrowser from "@/lib/testing/browser";
import { nextCode } from "@/lib/testing/mail";
import { lanyardSettings, startLanyard, submitPaused } from "../apps/lanyard";
import { Browser } from "../lab/browser";
import { type Lab, LOG_FOLDER, type Server } from "../lab/lab";
import { printTable, printTarget } from "../lab/report";

const CONNECTIONS = 60;
const CAP = 200;
const MAX_SECONDS = 90;

const newcomer = () => ({
  name: "Ines",
  email: `${randomUUID()}@example.com`,
  password: randomBytes(12).toString("hex"),
});

/** A newcomer signs up in Chromium, while bots send sign-ups to a site with the default limits. */
export async function bots(lab: Lab): Promise<undefined> {
  await findBrowser();
  const browser = await chromium.launch({ executablePath: process.env.TEST_BROWSER });
  lab.keep({ stop: () => browser.close() });
  const [provider, inbox] = [lab.keep(await startStandIn()), lab.keep(await startInbox())];
  const { AUTH_RATE_LIMIT: _, ...defaults } = await lanyardSettings(lab, provider);
  const mail = { SMTP_URL: inbox.smtpUrl, MAIL_FROM: "Lanyard <lanyard@example.com>" };
  const { server } = await startLanyard(lab, { ...defaults, ...mail });

  let newcomers = 0;
  const countMails = async () =>
    ((await (await fetch(`${inbox.url}/api/email`)).json()) as unknown[]).length - newcomers;

  async function during(solves: boolean) {
    const controller = new AbortController();
    const start = performance.now();
    const goesOn = () => !controller.signal.aborted && performance.now() < start + MAX_SECONDS * 1000;
    let sent = 0;
    // The bots share the machine with the site and the newcomer, so only one of them calculates at a time.
    let solving: Promise<unknown> = Promise.resolve();

    async function bot() {
      for (; goesOn(); sent++) {
        const client = new Browser(server);
        const answer = await client.postForm("/sign-up/submit", newcomer());
        if (!solves || !answer.location.includes("/sign-in/check")) continue;
        const { pathname, search } = new URL(answer.location);
        const challenge = challengeIn((await client.get(pathname + search)).body);
        const solved = solving.then(() => solveChallenge({ challenge, deriveKey, controller }));
        solving = solved;
        const solution = await solved;
        if (solution) await submitPaused(client, answer, { proof: JSON.stringify({ challenge, solution }) });
      }
    }

    const flood = Promise.all(Array.from({ length: CONNECTIONS }, bot));
    // The newcomers come once the bots have used up the mails that need no check.
    do await sleep(3_000);
    while (goesOn() && (await countMails()) < CAP * 0.75);
    const times = [];
    for (let round = 0; round < (lab.quick ? 1 : 3); round++) {
      times.push(await signUp(browser, server, inbox));
      newcomers++;
    }
    assert.ok(goesOn(), "The flood ended before the newcomers were done.");
    controller.abort();
    await flood;
    const mails = await countMails();
    const seconds = ((performance.now() - start) / 1000).toFixed(0);
    printTable(
      ["bots", "seconds", "their sign-ups", "their mails so far", "newcomers, seconds"],
      [[solves ? "solve" : "solve nothing", seconds, `${sent}`, `${mails}`, times.map((s) => s.toFixed(1)).join(", ")]],
    );
    return { times, mails };
  }

  const idle = await during(false);
  printTarget("a newcomer signs up within 10 seconds", Math.max(...idle.times) <= 10);
  printTarget(`bots that solve nothing cause at most ${CAP} mails`, idle.mails <= CAP);
  await signUpWithoutScript(browser, server);
  newcomers++;
  await during(true);
}

/** It is among the props that the page sends to React, as JSON inside a string. */
function challengeIn(html: string) {
  const props = html.replaceAll(/"\]\)<\/script><script[^>]*>self\.__next_f\.push\(\[1,"/g, "");
  const [json] = /\{"parameters":.*?"signature":"\w+"\}/.exec(props.replaceAll('\\"', '"')) ?? [];
  assert.ok(json, "The page has no challenge.");
  return JSON.parse(json, (_, value) => (value === "$undefined" ? undefined : value));
}

async function fillForm(browser: Chromium, { url }: Server, javaScriptEnabled = true) {
  const page = await browser.newPage({ javaScriptEnabled, viewport: { width: 360, height: 740 }, colorScheme: "dark" });
  page.on("console", (message) => assert.doesNotMatch(message.text(), /Content.Security.Policy/));
  const person = newcomer();
  await page.goto(`${url}/sign-up`);
  for (const [name, value] of Object.entries(person)) await page.locator(`input[name=${name}]`).fill(value);
  return { page, email: person.email };
}

/** The seconds from sending the form to being signed in. */
async function signUp(browser: Chromium, server: Server, inbox: Inbox): Promise<number> {
  const { page, email } = await fillForm(browser, server);
  const checked = page.waitForRequest(/sign-in\/check\/submit/);
  const start = performance.now();
  await page.keyboard.press("Enter");
  assert.match((await checked).postData() ?? "", /derivedKey/);
  await page.locator("input[name=code]").fill(await nextCode(inbox, email));
  await page.keyboard.press("Enter");
  await page.waitForURL(({ pathname }) => !pathname.startsWith("/sign-in"), { waitUntil: "commit" });
  const seconds = (performance.now() - start) / 1000;
  await page.close();
  return seconds;
}

async function signUpWithoutScript(browser: Chromium, server: Server): Promise<void> {
  const { page } = await fillForm(browser, server, false);
  await page.keyboard.press("Enter");
  await page.waitForURL(/sign-in\/check/);
  await page.screenshot({ path: `${LOG_FOLDER}/check.png` });
  await page.getByRole("button", { name: "Continue" }).press("Enter");
  await page.waitForURL(/sign-in\/code/);
  console.log("A newcomer without JavaScript got a code too.");
}
