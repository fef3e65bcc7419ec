import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { stopProgram } from "@/lib/dev/programs";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import { expectSignedIn } from "../apps/app";
import { compare, signIn, startField } from "../apps/field";
import { Browser } from "../lab/browser";
import type { Lab, Server } from "../lab/lab";
import { quantile } from "../lab/load";
import { printTable, whole } from "../lab/report";

/** From the start of a process to its first answer: a session read, or the sign-in page. */
export async function coldStart(lab: Lab): Promise<undefined> {
  const provider = lab.keep(await startStandIn());
  const apps = await startField(lab, provider, { withCookieCache: false });

  const rows = [];
  for (const app of apps) {
    const { browser, email } = await signIn(app, provider, 0);
    const read = () => expectSignedIn(app, browser, email);
    const page = async () => assert.match((await new Browser(app.server).get("/sign-in")).body, /<button[^>]*>.*Acme/);
    rows.push({ app, read, page, reads: [] as number[], pages: [] as number[] });
    await stopProgram(app.server.program);
  }
  for (let round = 0; round < (lab.quick ? 1 : 7); round++) {
    for (const { app, read, page, reads, pages } of rows) {
      reads.push(await timeFirst(lab, app.server, read));
      pages.push(await timeFirst(lab, app.server, page));
    }
  }

  const medians = rows.map(({ reads, pages }) => ({ read: quantile(reads, 0.5), page: quantile(pages, 0.5) }));
  printTable(
    ["app", "first session read, ms", "first sign-in page, ms"],
    medians.map(({ read, page }, index) => [apps[index]?.name ?? "", whole(read), whole(page)]),
  );
  compare(
    "Cold start to a session read",
    medians.map(({ read }) => read),
    Math.min,
  );
  compare(
    "Cold start to the sign-in page",
    medians.map(({ page }) => page),
    Math.min,
  );
}

async function timeFirst(lab: Lab, server: Server, request: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await lab.relaunch(server);
  const isAnswered = () =>
    request().then(
      () => true,
      (error) => (error.code === "ECONNREFUSED" && performance.now() - start < 60_000 ? false : Promise.reject(error)),
    );
  while (!(await isAnswered())) await sleep(10);
  const ms = performance.now() - start;
  await stopProgram(server.program);
  return ms;
}
