import assert from "node:assert/strict";
import type { StandIn } from "@/lib/dev/stand-ins/engine";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import { type App, expectSignedIn, readSession } from "../apps/app";
import { compare, signIn, signUpCrowd, startField } from "../apps/field";
import { send } from "../lab/browser";
import { EMPTY_ROUTE, type Lab } from "../lab/lab";
import { interleave, type Summary, type Work } from "../lab/load";
import { noteRatio, printTable, processorCells, processorColumns, rateOf } from "../lab/report";

/** The session endpoint of each app, beside the fastest of their empty routes. Lanyard has every feature on. */
export async function session(lab: Lab): Promise<undefined> {
  const provider = lab.keep(await startStandIn());
  const apps = await startField(lab, provider, { settings: { BENCH_FEATURES: "on" } });
  const reads: Work[] = [];
  for (const app of apps) reads.push(await sessionReads(lab, app, provider));

  const works = [...reads, ...apps.map(emptyRoute)];
  const busy = await interleave(lab, works, { clients: 32, rounds: 15, seconds: 0.4, warmUp: 4_000 });
  const alone = await interleave(lab, reads, { clients: 1, rounds: 5, seconds: 0.3, warmUp: 0 });
  const emptyRates = busy.slice(apps.length).map(({ rate }) => rate);
  const fastest = Math.max(...emptyRates);

  const results = [];
  for (const [index, app] of apps.entries()) {
    const [read, empty, lone] = [busy[index], busy[apps.length + index], alone[index]] as [Summary, Summary, Summary];
    const holds = await signOutHolds(app, provider);
    results.push({ name: app.name, read, empty, lone, share: read.rate / fastest, holds });
  }
  const [ours, starter, authJs] = results;
  assert.ok(ours?.holds && starter?.holds && authJs, "Lanyard accepted a cookie after its sign-out.");

  printTable(
    ["app", "reads a second", "its empty route", "share of the fastest", "p99, ms", "one client, ms", "sign-out holds"],
    results.map(({ name, read, empty, share, lone, holds }) => [
      name,
      rateOf(read),
      rateOf(empty),
      share.toFixed(2),
      read.p99.toFixed(0),
      lone.ms.toFixed(2),
      holds ? "yes" : "no",
    ]),
  );
  printTable(
    ["processor time for one read", ...processorColumns],
    [
      ["Lanyard's empty route", ...processorCells(ours.empty)],
      ...results.map(({ name, read }) => [name, ...processorCells(read)]),
    ],
  );
  const readRates = results.map(({ read }) => read.rate);
  compare("Session reads a second", readRates, Math.max);
  noteRatio("Session reads, over the fastest empty route", ours.share);
  noteRatio("Session reads, over the fastest empty route, in the starter", starter.share);
  // Auth.js adds nothing to a route that does not call it.
  noteRatio("The app's own empty route, over its rate without Lanyard", ours.empty.rate / authJs.empty.rate);
  noteRatio("The starter's empty route, over the same", starter.empty.rate / authJs.empty.rate);
}

/** Each answer must name its own user, and keep the claims and the token that it had at the sign-in. */
export async function sessionReads(lab: Lab, app: App, provider: StandIn): Promise<Work> {
  const member = await signUpCrowd(lab, app, provider);
  if (app.name.startsWith("Lanyard")) {
    const { claims = {}, accessToken = "" } = member(0).session;
    assert.ok(
      Object.keys(claims).length === 9 && provider.accepts(accessToken),
      "The session lacks claims or a token.",
    );
  }
  return {
    server: app.server,
    async run(turn) {
      const { browser, email, session } = member(turn);
      const { claims, accessToken } = await expectSignedIn(app, browser, email);
      assert.equal(accessToken, session.accessToken);
      assert.equal(claims?.["urn:acme:email"], session.claims?.["urn:acme:email"]);
    },
  };
}

function emptyRoute({ server }: App): Work {
  return { server, run: async () => assert.ok(JSON.parse((await send(server.port, EMPTY_ROUTE)).body).ok) };
}

/** Whether a copy of the cookies is refused on the very next request. */
async function signOutHolds(app: App, provider: StandIn): Promise<boolean> {
  const { browser } = await signIn(app, provider, 0);
  const copy = browser.copy();
  await app.signOut(browser);
  assert.equal(await readSession(app, browser), null, `${app.name} did not sign out.`);
  return (await readSession(app, copy)) === null;
}
