import { endpoints } from "@/lib/features/oauth-server/paths";
import { clientRoute, preflight } from "@/lib/features/oauth-server/routes";

export const POST = clientRoute(endpoints.introspection);
export const OPTIONS = preflight;
