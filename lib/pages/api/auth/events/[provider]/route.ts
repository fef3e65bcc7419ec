import { refusalJson } from "@/lib/http/json-answer";
import { refuse } from "@/lib/http/refusal";
import { route } from "@/lib/http/route";
import { loadProvider } from "@/lib/providers/supplied";
import { receiveEvents } from "@/lib/tokens/signals/receive";

export const POST = route<{ provider: string }>(async (request, _visit, params) => {
  const provider = await loadProvider(params.provider);
  return provider?.receivesEvents ? receiveEvents(provider, request) : refusalJson(404, refuse("unknown_provider"));
});
