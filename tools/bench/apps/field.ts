import pLimit from "p-limit";
import type { StandIn } from "@/lib/dev/stand-ins/engine";
import { Browser } from "../lab/browser";
import type { Lab, Settings } from "../lab/lab";
import { type App, expectSignedIn, personOf } from "./app";
import { lanyardSettings, startLanyard } from "./lanyard";
import { startPeers } from "./peers";

/** Lanyard first, with `more` settings, and then its peers. */
export async function startField(lab: Lab, provider: StandIn, more: Settings = {}): Promise<App[]> {
  return [
    await startLanyard(lab, { ...(await lanyardSettings(lab, provider)), ...more }),
    ...(await startPeers(lab, provider)),
  ];
}

/** Signs the person of this number in, in a new browser. */
export async function signIn(app: App, provider: StandIn, number: number) {
  const [browser, person] = [new Browser(app.server), personOf(number)];
  await app.signIn(browser, provider, person);
  return { browser, email: person.email, session: await expectSignedIn(app, browser, person.email) };
}

/** Signs up a crowd, and gives a way to pick its members in turn. */
export async function signUpCrowd(lab: Lab, app: App, provider: StandIn) {
  const numbers = Array.from({ length: lab.quick ? 8 : 200 }, (_, index) => index);
  const crowd = await pLimit(8).map(numbers, async (number) => ({ number, ...(await signIn(app, provider, number)) }));
  return (turn: number) => crowd[turn % crowd.length] as (typeof crowd)[number];
}
