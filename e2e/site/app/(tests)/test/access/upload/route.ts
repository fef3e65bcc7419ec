import { getSession } from "@/auth";
import { isSameOrigin } from "@/lib/http/form-route";

export async function POST(request: Request) {
  await request.arrayBuffer();
  if (!isSameOrigin(request)) return new Response(null, { status: 403 });
  return new Response(null, { status: (await getSession()) ? 204 : 401 });
}
