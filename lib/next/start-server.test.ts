import { AsyncLocalStorage } from "node:async_hooks";
import { expect, test, vi } from "vitest";
import { pool } from "@/lib/platform/db/client";
import { useSettings } from "@/lib/testing/world";
import { useDatabase } from "@/tools/testing/connections";
import { startAtFirstUse } from "./first-use";
import { startServer } from "./start-server";

test("without instrumentation.ts, each use names all wrong settings, and the app lives on", async () => {
  useSettings({ NEXT_RUNTIME: "nodejs", AUTH_SECRET: "", AUTH_GOOGLE_ID: "id" });
  for (const _ of ["first", "second"]) {
    await expect(startAtFirstUse()).rejects.toThrow(/AUTH_SECRET.*AUTH_GOOGLE_SECRET/s);
  }
});

test("on Vercel, the request that last used a connection stays awake until it closes", async () => {
  // Vercel's runtime gives each request its `waitUntil` through this symbol.
  const requests = new AsyncLocalStorage();
  vi.stubGlobal(Symbol.for("@vercel/request-context"), { get: () => requests.getStore() });
  useSettings({ VERCEL: "1", VERCEL_URL: "app.example.com", VERCEL_REGION: "fra1" });
  useDatabase(process.env.DATABASE_URL);
  await startServer();
  await vi.dynamicImportSettled();

  const extended = [];
  for (const name of ["first", "second"]) {
    await requests.run({ waitUntil: () => extended.push(name) }, () => pool().query("SELECT"));
  }
  expect(pool().totalCount).toBe(1);
  expect(extended).toEqual(["first", "second"]);
});
