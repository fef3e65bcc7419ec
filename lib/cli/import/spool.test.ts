import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { tempFolder } from "@/tools/testing/folder";
import { Spool } from "./spool";

test("what waits on disk comes back in order, is not readable there, and is removed", () => {
  const folder = tempFolder();
  vi.stubEnv("TMPDIR", folder);
  onTestFinished(() => void vi.unstubAllEnvs());

  const spool = new Spool(100);
  const items = Array.from({ length: 50 }, (_, index) => `secret é\n${index}`);
  for (const [index, item] of items.entries()) spool.add(index % 2, item);
  expect(spool.read(1)).toEqual(items.filter((_, index) => index % 2));

  const [own] = readdirSync(folder);
  expect(readFileSync(join(folder, own, "1"), "utf8")).not.toContain("secret");
  spool.remove();
  expect(readdirSync(folder)).toEqual([]);
});
