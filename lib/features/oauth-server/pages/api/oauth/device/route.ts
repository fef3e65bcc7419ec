import { endpoints } from "@/lib/features/oauth-server/paths";
import { clientRoute, preflight } from "@/lib/features/oauth-server/routes";

export const POST = clientRoute(endpoints.device_authorization);
export const OPTIONS = preflight;
