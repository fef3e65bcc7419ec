import { config } from "@/lib/platform/config/config";

/** A session that was last seen before this has ended. */
export const idleSince = () => new Date(Date.now() - config().session.idleMinutes * 60_000);
