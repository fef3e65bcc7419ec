import { requireCaller, route } from "@/auth";

async function handle(request: Request) {
  await requireCaller(request, { scope: "roles" });
  return new Response("inside");
}

export const GET = route(handle);
// An owner who has left out `route`.
export const POST = handle;
