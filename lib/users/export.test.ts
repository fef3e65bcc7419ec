import { expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { exportUser, streamUser } from "./export";

async function createUser(events: number, sessions: number) {
  const { id: userId } = await db().user.create({ data: { name: 'Ines "I"\nMarlow' } });
  const event = (_, n) => ({ type: "linked", userId, actor: userId, details: { n, list: ["é\n", {}] } });
  await db().auditEvent.createMany({ data: Array.from({ length: events }, event) });
  const times = { createdAt: new Date(), authenticatedAt: new Date(), expiresAt: new Date() };
  const session = (_, n) => ({ userId, tokenHash: userId + n, provider: `p${n}`, persistent: false, ...times });
  await db().session.createMany({ data: Array.from({ length: sessions }, session) });
  return userId;
}

test("the download has the user's languages", async () => {
  const { id } = await db().user.create({ data: { locale: "de", browserLocale: "es" } });
  expect(await exportUser(id)).toMatchObject({ locale: "de", browserLocale: "es" });
});

test.each([
  [0, 0],
  [400, 201],
])(
  "a download of %i events and %i sessions is whole, and indented as JSON.stringify does it",
  async (events, sessions) => {
    const userId = await createUser(events, sessions);
    const text = await new Response(await streamUser(userId)).text();
    expect(text).toBe(JSON.stringify(await exportUser(userId), null, 2));

    const data = JSON.parse(text);
    expect(data.activity.map(({ details }) => details.n)).toEqual([...Array(events).keys()].reverse());
    expect(data.sessions.map(({ provider }) => provider).sort()).toEqual(
      Array.from({ length: sessions }, (_, n) => `p${n}`).sort(),
    );
    for (const session of data.sessions) {
      expect(Object.keys(session)).toEqual(["provider", "ip", "userAgent", "createdAt", "lastSeenAt"]);
    }
  },
);

test("events are read only as the client takes them", async () => {
  const userId = await createUser(3, 0);
  const stream = await streamUser(userId);
  await db().auditEvent.deleteMany({ where: { userId } });
  expect((await new Response(stream).json()).activity).toEqual([]);
});
