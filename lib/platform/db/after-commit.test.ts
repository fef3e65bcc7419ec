import { expect, onTestFinished, test, vi } from "vitest";
import { log } from "@/lib/platform/log/log";
import { audit } from "@/lib/users/audit/audit";
import { afterCommit } from "./after-commit";
import { db } from "./client";

test("a step runs after the commit, and one that throws fails nothing", async () => {
  const seen = [];
  const result = await db().$transaction(async (tx) => {
    await afterCommit(tx, () => Promise.reject(new Error("No luck.")));
    await afterCommit(tx, async () => seen.push(await db().user.count({ where: { id: "ines" } })));
    await tx.user.create({ data: { id: "ines" } });
    return "result";
  });
  expect([result, seen]).toEqual(["result", [1]]);
});

test("a nested transaction's steps wait for the outer one, and are lost with either", async () => {
  const ran = [];
  await db().$transaction(async (tx) => {
    await tx.$transaction((inner) => afterCommit(inner, () => ran.push("kept")));
    const failing = tx.$transaction(async (inner) => {
      await afterCommit(inner, () => ran.push("lost"));
      throw new Error("No luck.");
    });
    await expect(failing).rejects.toThrow("No luck.");
    expect(ran).toEqual([]);
  });
  expect(ran).toEqual(["kept"]);
});

test("an audit event is logged only if its transaction commits", async () => {
  const info = vi.spyOn(log, "info");
  onTestFinished(() => info.mockRestore());
  const failing = db().$transaction(async (tx) => {
    await audit({ type: "linked" }, tx);
    throw new Error("No luck.");
  });
  await expect(failing).rejects.toThrow("No luck.");
  await db().$transaction((tx) => audit({ type: "unlinked" }, tx));
  await audit({ type: "signed_out" });
  expect(info.mock.calls.map(([{ event }]) => event.type)).toEqual(["unlinked", "signed_out"]);
});
