import { fork } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { useStandIn } from "@/lib/testing/world";
import { signInForGrant } from "@/tools/testing/grants";
import { startRelay } from "@/tools/testing/relay";
import type { AccessTokenResult } from "./access-token";
import { retryInterrupted } from "./retry-interrupted";

async function startProcess(env: Record<string, string> = {}) {
  const child = fork("tools/testing/token-process.ts", {
    silent: Boolean(env.LOG_LEVEL),
    execArgv: ["--import", "tsx"],
    env: { ...process.env, LOG_LEVEL: "silent", ...env },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  await once(child, "message");
  return {
    child,
    async ask(userId: string, callers = 1): Promise<AccessTokenResult[]> {
      child.send({ userId, callers });
      return (await once(child, "message"))[0];
    },
  };
}

test("200 callers in two processes cause one refresh, and all get a working token", async () => {
  const acme = await useStandIn("acme", { refresh: "rotate-strict", refreshEndsAccessToken: true });
  const [grant, other] = await Promise.all([signInForGrant(acme), startProcess()]);

  for (const round of [1, 2, 3]) {
    await grant.expire();
    acme.next("refresh", { delayMs: 200 });
    const here = Array.from({ length: 100 }, () => grant.token());
    const results = (await Promise.all([other.ask(grant.userId, 100), ...here])).flat();

    expect(results.filter((result) => result.ok && acme.accepts(result.accessToken))).toHaveLength(200);
    expect(acme.requests("refresh")).toHaveLength(round);
  }
});

test("an app process that has been used once repeats a killed holder's refresh, with no caller", async () => {
  const acme = await useStandIn("acme", { refresh: "rotate-strict", refreshGraceSeconds: 30 });
  const [grant, holder, app] = await Promise.all([
    signInForGrant(acme),
    startProcess(),
    startProcess({ NEXT_RUNTIME: "nodejs" }),
  ]);
  await app.ask(grant.userId);
  await grant.expire();
  const held = acme.hold("refresh", { when: "after" });
  holder.ask(grant.userId);
  await held.arrived;
  holder.child.kill("SIGKILL");
  await once(holder.child, "exit");

  const { generation } = await grant.change({ leaseUntil: new Date(0) });
  await expect.poll(async () => (await grant.row()).generation).toBe(generation + 1);
  expect(acme.accepts(await grant.refreshToken())).toBe(true);
  expect(acme.requests("refresh")).toHaveLength(2);
});

test("a process that exits during a refresh names the grant, and does not exit with 0", async () => {
  const acme = await useStandIn();
  const [grant, holder] = await Promise.all([signInForGrant(acme), startProcess({ LOG_LEVEL: "error" })]);
  await grant.expire();
  const held = acme.hold("refresh", { when: "after" });
  holder.ask(grant.userId);
  await held.arrived;
  holder.child.send("exit");
  const [output, [code]] = await Promise.all([text(holder.child.stdout), once(holder.child, "exit")]);
  expect(JSON.parse(output)).toMatchObject({ accountId: grant.accountId, provider: "acme" });
  expect(code).toBe(1);
  await grant.change({ leaseUntil: null });
});

test("a holder that stalls past its lease overwrites nothing newer, and loses no rotated token", async () => {
  const acme = await useStandIn("acme", { refresh: "renew" });
  const [grant, holder] = await Promise.all([signInForGrant(acme), startProcess()]);
  async function overtake() {
    await grant.expire();
    const held = acme.hold("refresh", { when: "after" });
    const late = holder.ask(grant.userId);
    await held.arrived;
    await grant.change({ leaseUntil: new Date(0), leaseId: null });
    const result = await grant.token();
    const refreshToken = await grant.refreshToken();
    held.release();
    await late;
    return { result, refreshToken };
  }

  const newer = await overtake();
  expect(await grant.workingToken()).toEqual(newer.result);
  expect(await grant.refreshToken()).toBe(newer.refreshToken);

  // Here the second caller finds the refresh token spent, and the late answer brings the grant back.
  acme.options.refresh = "rotate";
  expect((await overtake()).result).toEqual({ ok: false, error: "reconnect_required" });
  await grant.expire();
  await grant.workingToken();
});

test("a rotated token is stored although the database was away for longer than the lease, and nobody repeats its refresh", async () => {
  const acme = await useStandIn("acme", { refresh: "rotate-strict" });
  const relay = await startRelay();
  const [grant, other] = await Promise.all([signInForGrant(acme), startProcess({ DATABASE_URL: relay.url })]);
  await grant.expire();
  const held = acme.hold("refresh", { when: "after" });
  const asked = other.ask(grant.userId);
  await held.arrived;

  relay.cut();
  held.release();
  await expect.poll(() => relay.refused).toBeGreaterThan(1);
  await grant.change({ leaseUntil: new Date(0) });
  const retried = retryInterrupted();
  await sleep(500);
  relay.isCut = false;

  expect(await asked).toMatchObject([{ ok: true }]);
  await retried;
  expect(acme.requests("refresh")).toHaveLength(1);
  await grant.expire();
  await grant.workingToken();
});
