import { connect, createServer } from "node:net";
import { listen, loopback } from "@/lib/dev/ports";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import { compare, returning, startField } from "../apps/field";
import type { Lab } from "../lab/lab";
import { interleave, type Work } from "../lab/load";
import { printTable } from "../lab/report";

const DELAY_MS = 5;

/** A lone returning user's sign-in, with the database a network away. */
export async function distance(lab: Lab): Promise<undefined> {
  const provider = lab.keep(await startStandIn());
  const apps = await startField(lab, provider);
  const works: Work[] = [];
  const roundTrips: number[] = [];
  for (const app of apps) {
    const line = lab.keep(await startSlowLine(app.server.settings.DATABASE_URL ?? ""));
    await lab.restart(app.server, { DATABASE_URL: line.url });
    const signInAgain = returning(app, provider);
    const run = () => signInAgain(0);
    works.push({ server: app.server, run });
    for (let times = 0; times < 3; times++) await run();
    const before = line.sent();
    await run();
    roundTrips.push(line.sent() - before);
  }

  const times = (await interleave(lab, works, { clients: 1, rounds: 5, seconds: 0.7, warmUp: 50 })).map(({ ms }) => ms);
  printTable(
    ["app", "a sign-in, ms", "round trips to PostgreSQL"],
    apps.map(({ name }, index) => [name, times[index]?.toFixed(0) ?? "", roundTrips[index] ?? ""]),
  );
  compare("A sign-in's time with 5 ms to PostgreSQL", times, Math.min);
}

/** A way to a database that delays each message of the app's, and counts them. */
async function startSlowLine(databaseUrl: string) {
  const url = new URL(databaseUrl);
  const port = Number(url.port);
  let sent = 0;
  const server = createServer({ noDelay: true }, (app) => {
    const database = connect({ port, host: loopback, noDelay: true });
    app.on("data", (message) => {
      sent++;
      setTimeout(() => database.write(message), DELAY_MS);
    });
    database.pipe(app);
    for (const socket of [app, database]) socket.on("error", () => {}).on("close", () => database.destroy());
  });
  url.port = String(await listen(server));
  return { url: url.href, sent: () => sent, stop: () => server.close() };
}
