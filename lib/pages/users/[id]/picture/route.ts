import { storableText } from "@/lib/http/json";
import { route } from "@/lib/http/route";
import { checkAccess } from "@/lib/sessions/access";
import { loadSession } from "@/lib/sessions/read";
import { relayPicture } from "@/lib/users/relay-picture";

export const GET = route<{ id: string }>(async (_request, visit, { id }) => {
  const access = await checkAccess(await loadSession(visit), {}, "/", visit);
  if (access.kind === "elsewhere") return access.url;
  const picture = access.kind === "allowed" && (await relayPicture(storableText(id), access.signedIn.user.id));
  return picture || new Response(null, { status: 404 });
});
