import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { startInbox } from "@/lib/dev/inbox";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import { expectSignedIn } from "../apps/app";
import { signIn } from "../apps/field";
import { cheap, type Flood, floods, hangUp } from "../apps/floods";
import { lanyardSettings, startLanyard } from "../apps/lanyard";
import type { Lab } from "../lab/lab";
import { drive, megabytes, settle } from "../lab/load";
import { printTable, printTarget, whole } from "../lab/report";

const CONNECTIONS = 60;

/** One user's session reads, while strangers send costly requests to one process, and cheap ones to its twin. */
export async function flood(lab: Lab): Promise<undefined> {
  const [provider, inbox] = [lab.keep(await startStandIn()), lab.keep(await startInbox())];
  const { AUTH_RATE_LIMIT: _, ...defaults } = await lanyardSettings(lab, provider);
  const settings = { ...defaults, SMTP_URL: inbox.smtpUrl, MAIL_FROM: "Lanyard <lanyard@example.com>" };
  const [rounds, seconds] = lab.quick ? [1, 0.3] : [3, 1];

  async function startSite() {
    const app = await startLanyard(lab, settings);
    const { server } = app;
    const { browser, email } = await signIn(app, provider, 0);
    await browser.get("/");
    const read = { server, run: () => expectSignedIn(app, browser, email) };
    await drive(lab, read, { clients: 8, count: lab.quick ? 8 : 300 });

    async function readDuring({ name, answers, send }: Flood) {
      const run = async () => {
        const { status } = await send(server);
        assert.ok(answers.includes(status), `"${name}" was answered with ${status}.`);
      };
      // Opens the user's connection. Behind 60 new ones, the wait to be accepted would swamp the reads.
      await read.run();
      const strangers = drive(lab, { server, run }, { clients: CONNECTIONS, seconds: seconds + 0.2 });
      const reads = sleep(200).then(() => drive(lab, read, { clients: 1, seconds }));
      const [{ rate }, sent] = await Promise.all([reads, strangers]);
      await hangUp();
      await settle(server);
      return { mean: 1000 / rate, rate: sent.rate };
    }
    return { server, readDuring };
  }

  const twin = await startSite();
  await twin.readDuring(cheap);
  const results = [];
  for (const kind of floods) {
    // A new process for each kind, so that its peak memory is that kind's alone.
    const site = await startSite();
    await kind.send(site.server);
    const samples = [];
    for (let round = 0; round < rounds; round++) {
      const [costly, base] = [await site.readDuring(kind), await twin.readDuring(cheap)];
      samples.push({ ms: costly.mean, base: base.mean, ratio: costly.mean / base.mean, rate: costly.rate });
    }
    const sample = samples.toSorted((a, b) => a.ratio - b.ratio)[Math.floor(rounds / 2)];
    assert.ok(sample);
    results.push({ name: kind.name, ...sample, peak: megabytes(site.server, "VmHWM") });
    site.server.program.kill("SIGKILL");
  }

  const cheapPeak = megabytes(twin.server, "VmHWM");
  printTable(
    ["strangers send", "a second", "session read, ms", "under cheap requests", "ratio", "peak MB", "ratio"],
    results.map(({ name, rate, ms, base, ratio, peak }) => [
      name,
      ...[rate, ms, base].map(whole),
      ratio.toFixed(2),
      whole(peak),
      (peak / cheapPeak).toFixed(2),
    ]),
  );
  console.log(`\nUnder cheap requests the peak was ${whole(cheapPeak)} MB.`);
  printTarget(
    "a session read takes at most twice as long",
    results.every(({ ratio }) => ratio <= 2),
  );
  printTarget(
    "memory stays within 1.5 times",
    results.every(({ peak }) => peak <= cheapPeak * 1.5),
  );
}
