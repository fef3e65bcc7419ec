import type { StandIn } from "@/lib/dev/stand-ins/engine";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import { signIn, signUpCrowd, startField } from "../apps/field";
import type { Bars } from "../chart";
import type { Lab } from "../lab/lab";
import { interleave, type Work } from "../lab/load";
import { printTable, printTarget, processorCells, processorColumns, rateOf } from "../lab/report";

/** A returning user in a new browser: from the button, through the provider, to a session that names them. */
export async function returningSignIn(lab: Lab): Promise<Bars> {
  const provider = lab.keep(await startStandIn());
  const apps = await startField(lab, provider);
  const works: Work[] = [];
  const calls: number[] = [];
  for (const app of apps) {
    const member = await signUpCrowd(lab, app, provider);
    works.push({ server: app.server, run: (turn) => signIn(app, provider, member(turn).number) });
    const before = callsTo(provider);
    await signIn(app, provider, 0);
    calls.push(callsTo(provider) - before);
  }

  const summaries = await interleave(lab, works, { clients: 16, rounds: 11, seconds: 1.5, warmUp: 600 });
  const results = summaries.map((summary, index) => ({ name: apps[index]?.name ?? "", ...summary }));
  printTable(
    ["app", "sign-ins a second", "calls to the provider", ...processorColumns],
    results.map((result, index) => [result.name, rateOf(result), calls[index] ?? "", ...processorCells(result)]),
  );
  const rates = results.map(({ rate }) => rate);
  printTarget("at least the faster peer's rate", rates[0] === Math.max(...rates));
  return { title: "Sign-ins a second", bars: results.map(({ name, rate }) => ({ name, value: rate })) };
}

function callsTo(provider: StandIn): number {
  return ["discovery", "jwks", "token", "userinfo"].flatMap((endpoint) => provider.requests(endpoint)).length;
}
