// Another process of the app, for tests. For each message it asks for a token `callers` times at once.
import { db } from "@/lib/platform/db/client";
import { getAccessToken } from "@/lib/tokens/access-token";

process.on("message", async (message: "exit" | { userId: string; callers: number }) => {
  if (message === "exit") process.exit();
  const { userId, callers } = message;
  const calls = Array.from({ length: callers }, () => getAccessToken(userId, "acme", { waitMs: 30_000 }));
  process.send?.(await Promise.all(calls));
});

await db().account.count();
process.send?.("ready");
