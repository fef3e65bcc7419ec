import type { StandIn } from "@/lib/dev/stand-ins/engine";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import { compare, returning, signIn, signUpCrowd, startField } from "../apps/field";
import type { Lab } from "../lab/lab";
import { interleave, type Work } from "../lab/load";
import { printTable, processorCells, processorColumns, rateOf } from "../lab/report";

/**
 * A returning user in a new browser: from the button, through the provider, to a session that names them. Each app has
 * an empty handler for a sign-in.
 */
export async function returningSignIn(lab: Lab): Promise<undefined> {
  const provider = lab.keep(await startStandIn());
  const apps = await startField(lab, provider);
  const works: Work[] = [];
  const calls: number[] = [];
  for (const app of apps) {
    const member = await signUpCrowd(lab, app, provider);
    const signInAgain = returning(app, provider);
    works.push({ server: app.server, run: (turn) => signInAgain(member(turn).number) });
    const before = callsTo(provider);
    await signIn(app, provider, 0);
    calls.push(callsTo(provider) - before);
  }

  const summaries = await interleave(lab, works, { clients: 16, rounds: 7, seconds: 1, warmUp: 500 });
  const results = summaries.map((summary, index) => ({ name: apps[index]?.name ?? "", ...summary }));
  printTable(
    ["app", "sign-ins a second", "calls to the provider", ...processorColumns],
    results.map((result, index) => [result.name, rateOf(result), calls[index] ?? "", ...processorCells(result)]),
  );
  compare(
    "Sign-ins a second",
    results.map(({ rate }) => rate),
    Math.max,
  );
}

function callsTo(provider: StandIn): number {
  return ["discovery", "jwks", "token", "userinfo"].flatMap((endpoint) => provider.requests(endpoint)).length;
}
