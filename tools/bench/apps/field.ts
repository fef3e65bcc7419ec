import pLimit from "p-limit";
import type { StandIn } from "@/lib/dev/stand-ins/engine";
import { Browser } from "../lab/browser";
import type { Lab, Settings } from "../lab/lab";
import { noteRatio } from "../lab/report";
import { type App, expectSignedIn, personOf } from "./app";
import { lanyardSettings, startLanyard } from "./lanyard";
import { startPeers, startWithPackage } from "./peers";

type Field = { settings?: Settings; withCookieCache?: boolean };

/** The small app with Lanyard, the starter, and then the peers. The first two get the `settings`. */
export async function startField(lab: Lab, provider: StandIn, { settings, withCookieCache }: Field = {}) {
  return [
    await startWithPackage(lab, provider, settings),
    await startLanyard(lab, { ...(await lanyardSettings(lab, provider)), BENCH_HANDLER: "on", ...settings }),
    ...(await startPeers(lab, provider, { withCookieCache })),
  ];
}

/** Notes how the package and the starter compare with the best of the peers. `figures` are in the order of the field. */
export function compare(work: string, figures: number[], best: typeof Math.min): void {
  const [added = 0, starter = 0, ...peers] = figures;
  noteRatio(work, added / best(...peers));
  noteRatio(`${work}, in the starter`, starter / best(...peers));
}

/** Signs the person of this number in, in a new browser. */
export async function signIn(app: App, provider: StandIn, number: number, department?: string) {
  const [browser, person] = [new Browser(app.server), personOf(number, department)];
  await app.signIn(browser, provider, person);
  return { browser, email: person.email, session: await expectSignedIn(app, browser, person.email) };
}

/** Signs people in again. At one sign-in in ten, the provider names a new department. */
export function returning(app: App, provider: StandIn) {
  const departments = new Map<number, string>();
  let count = 0;
  return (number: number) => {
    if (++count % 10 === 0) departments.set(number, `Team ${count}`);
    return signIn(app, provider, number, departments.get(number));
  };
}

/** Signs up a crowd, and gives a way to pick its members in turn. */
export async function signUpCrowd(lab: Lab, app: App, provider: StandIn) {
  const numbers = Array.from({ length: lab.quick ? 8 : 200 }, (_, index) => index);
  const crowd = await pLimit(8).map(numbers, async (number) => ({ number, ...(await signIn(app, provider, number)) }));
  return (turn: number) => crowd[turn % crowd.length] as (typeof crowd)[number];
}
