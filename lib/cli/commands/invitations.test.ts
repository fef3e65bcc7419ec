import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { useInbox } from "@/lib/testing/world";

const inbox = useInbox();
const run = (...words) => promisify(execFile)(process.execPath, ["lib/cli/lanyard.js", "user", ...words]);

test("the command invites by mail, lists and withdraws", async () => {
  await run("invite", "Ines@Example.com", "--role", "Editor");
  expect(await inbox.mails("ines@example.com")).toMatchObject([{ html: expect.stringContaining("Editor") }]);
  expect((await run("invitations")).stdout).toMatch(/ines@example\.com.*Editor/);
  await run("withdraw-invitation", "ines@example.com");
  expect(await db().invitation.count()).toBe(0);
});
