import { publicHeaders, publicKeySet } from "@/lib/api/jwt/signing-keys";
import { route } from "@/lib/http/route";

export const GET = route(async () => Response.json(await publicKeySet(), { headers: publicHeaders }));
