// Another process of the app, for tests. It stops for good in a handler and in a transaction, and waits to be killed.
import { config } from "@/lanyard.config";
import { db } from "@/lib/platform/db/client";
import { setAnyClaim } from "@/lib/sessions/claims/app-claims";

const userId = String(process.argv[2]);
const never = new Promise(() => {});

const id = await new Promise((resolve) => {
  config.events = {
    claimsChanged(event) {
      resolve(event.id);
      return never;
    },
  };
  void setAnyClaim(userId, "plan", "committed");
});

await db().$transaction(async (tx) => {
  await setAnyClaim(userId, "plan", "rolled back", tx);
  process.send?.(String(id));
  await never;
});
