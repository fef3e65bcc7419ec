import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import type { Person } from "@/lib/dev/stand-ins/person";
import { nextCode } from "@/lib/testing/mail";
import { personOf, readSession } from "../apps/app";
import { lanyard, submitPaused } from "../apps/lanyard";
import { Browser } from "../lab/browser";
import { dice } from "./dice";
import type { Site } from "./site";

const ACTIONS_A_SECOND = 60;
const MOST_UNDER_WAY = 400;

/** A browser in which a person was seen to be signed in. */
export type Visitor = { person: Person; provider: "acme" | "beta"; userId: string; browser: Browser };

/** People who use the site. An action may fail while a fault lasts, but it must never give a wrong answer. */
export class Crowd {
  readonly tally: Record<string, { done: number; failed: number }> = {};
  readonly signedIn: Visitor[] = [];
  readonly signedOut: Visitor[] = [];
  /** The people whose link to Beta was confirmed to them. */
  readonly linked = new Set<Visitor>();
  readonly wrong = { signedOut: [] as string[], someoneElse: [] as string[], revived: [] as string[] };
  private readonly pick;
  private people = 0;

  constructor(
    private readonly site: Site,
    seed: number,
  ) {
    this.pick = dice(-seed);
  }

  /** The first people sign up in peace. */
  async arrive(): Promise<void> {
    while (this.people < 10) await this.signIn(personOf(++this.people), "acme");
  }

  /** Starts actions at a steady rate, so that those that hang do not thin the load. */
  async visit(stop: AbortSignal): Promise<void> {
    const actions: [name: string, weight: number, act: (visitor: Visitor) => Promise<unknown>][] = [
      ["sign up", 2, () => this.signIn(personOf(++this.people), "acme")],
      ["sign up with a mailed code", 1, () => this.signIn(personOf(++this.people), "beta")],
      ["sign in again", 2, ({ person, provider }) => this.signIn(person, provider)],
      ["link", 1, (visitor) => this.link(visitor)],
      ["read the session", 10, (visitor) => this.checkSession(visitor)],
      ["get a token", 4, (visitor) => this.getToken(visitor)],
      ["sign out", 1, (visitor) => this.signOut(visitor)],
    ];
    const weighted = actions.flatMap((action) => Array.from({ length: action[1] }, () => action));
    for (const [name] of actions) this.tally[name] = { done: 0, failed: 0 };

    const underWay = new Set<Promise<unknown>>();
    for (; !stop.aborted; await sleep(1_000 / ACTIONS_A_SECOND)) {
      if (underWay.size >= MOST_UNDER_WAY) continue;
      const [name, , act] = this.pick(weighted);
      const tally = this.tally[name] as { done: number; failed: number };
      // The latest arrivals are the busiest, so that several actions meet on one grant.
      const action: Promise<unknown> = act(this.pick(this.pick([this.signedIn, this.signedIn.slice(-10)])))
        .then(
          (result) => result === "skipped" || tally.done++,
          () => tally.failed++,
        )
        .finally(() => underWay.delete(action));
      underWay.add(action);
    }
    await Promise.all(underWay);
  }

  /** Throws if the site is away. A wrong answer is noted. */
  async checkSession(visitor: Visitor): Promise<void> {
    const session = await readSession(lanyard, visitor.browser);
    const { email } = visitor.person;
    if (!session) {
      if (this.signedIn.includes(visitor)) this.wrong.signedOut.push(`${email} was signed out.`);
      return;
    }
    const names = [session.user.email, session.claims?.[`urn:${visitor.provider}:email`]];
    if (session.user.id !== visitor.userId || names.some((name) => name !== email)) {
      this.wrong.someoneElse.push(`${email} got the session of ${names}.`);
    }
    if (session.accessToken) this.checkToken(visitor.person, session.accessToken);
  }

  async checkSignedOut({ browser, person }: Visitor): Promise<void> {
    if (await readSession(lanyard, browser)) this.wrong.revived.push(`${person.email} is still signed in.`);
  }

  checkToken({ sub, email }: Pick<Person, "sub" | "email">, token: string): void {
    const owner = this.site.services.acme.grants.find(token, "access")?.grant.sub;
    if (owner !== sub) this.wrong.someoneElse.push(`${email} got a token of subject ${owner}.`);
  }

  private async signIn(person: Person, provider: Visitor["provider"]): Promise<void> {
    const { services } = this.site;
    const browser = new Browser(this.site);
    const answer = await lanyard.signIn(browser, services[provider], person, provider);
    if (answer.location.includes("/sign-in/code") && !answer.location.includes("error=")) {
      await submitPaused(browser, answer, { code: await nextCode(services.inbox, String(person.email)) });
    }
    assert.ok(browser.cookies.has("lanyard.session"), "The sign-in brought no cookie.");

    const session = await readSession(lanyard, browser);
    if (!session) return void this.wrong.signedOut.push(`${person.email} got a cookie that opens nothing.`);
    const known = this.signedIn.find((visitor) => visitor.person === person);
    const visitor = { person, provider, browser, userId: known?.userId ?? session.user.id };
    this.signedIn.push(visitor);
    await this.checkSession(visitor);
  }

  private async link(visitor: Visitor) {
    if (visitor.provider === "beta") return "skipped";
    const { browser, person } = visitor;
    const start = await browser.postForm("/link-account/link", { provider: "beta" });
    assert.match((await browser.approve(this.site.services.beta, person, start.location)).location, /notice=linked/);
    this.linked.add(visitor);
  }

  private async getToken({ userId, person, provider }: Visitor) {
    if (provider === "beta") return "skipped";
    const { accessToken } = await this.site.requestToken(userId);
    assert.ok(accessToken, "No token came.");
    this.checkToken(person, accessToken);
  }

  private async signOut(visitor: Visitor) {
    if (this.signedIn.length === 1) return "skipped";
    this.signedIn.splice(this.signedIn.indexOf(visitor), 1);
    assert.equal((await lanyard.signOut(visitor.browser.copy())).status, 303);
    this.signedOut.push(visitor);
    await this.checkSignedOut(visitor);
  }
}
