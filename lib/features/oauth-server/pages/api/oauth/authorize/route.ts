import { browserRoute } from "@/lib/features/oauth-server/routes";

export const GET = browserRoute("authorize");
