import { beforeAll, describe, expect, test } from "vitest";
import { db } from "@/lib";
import { useInbox } from "@/lib/testing/world";
import { createPasswordUser, tryPassword } from "@/tools/testing/passwords";
import { runReleased } from "../last-release/run";
import { releasedSettings } from "../last-release/settings";
import { useMigratedDatabase } from "../stored-database";
import { testEachThing } from "./each-thing.js";

// It installs that release's packages, so .ci/run runs it apart from `npm test`.
describe.runIf(process.env.TEST_LAST_RELEASE)("after the last release has run on today's schema", () => {
  useMigratedDatabase();
  useInbox();

  const written = {};
  let user;
  beforeAll(async () => {
    user = await createPasswordUser();
    const LEAVER_COOKIES = await (await tryPassword(user.email)).jar.getCookieString(releasedSettings.AUTH_URL);
    Object.assign(written, JSON.parse(await runReleased("during-deploy.js", { LEAVER_COOKIES })));
  }, 600_000);

  test("it has read a session of today's code, and deleted its user", async () => {
    expect(written.leaver).toMatchObject({ session: { user }, outcome: { notice: "user_deleted" } });
    expect(await db().user.count({ where: { id: user.id } })).toBe(0);
  });

  testEachThing(written);
});
