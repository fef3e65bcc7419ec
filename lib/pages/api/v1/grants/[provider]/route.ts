import * as z from "zod";
import { route } from "@/lib/http/route";
import { loadProvider } from "@/lib/providers/supplied";
import { grantsQuery, listGrants } from "@/lib/tokens/service";
import { checkServiceKey } from "@/lib/tokens/service-keys";

export const GET = route<{ provider: string }>(async (request, _visit, params) => {
  const key = await checkServiceKey(request, params.provider);
  if (key instanceof Response) return key;

  const provider = await loadProvider(params.provider);
  if (!provider) return Response.json({ error: "unknown_provider" }, { status: 404 });
  const query = grantsQuery.safeParse(Object.fromEntries(new URL(request.url).searchParams));
  if (!query.success) {
    return Response.json({ error: "invalid_request", message: z.prettifyError(query.error) }, { status: 400 });
  }
  return Response.json(await listGrants(provider, query.data));
});
