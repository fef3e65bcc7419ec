import { metadataRoute, preflight } from "@/lib/features/oauth-server/routes";

export const GET = metadataRoute;
export const OPTIONS = preflight;
