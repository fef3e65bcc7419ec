// An owner's API route at its smallest. The benchmark's copy of the app serves it at /api/caller.
import { requireCaller, route } from "@/auth";

export const GET = route(async (request) => {
  const { user, claims } = await requireCaller(request, { scope: "profile" });
  return Response.json({ email: user.email, claims: Object.keys(claims).length });
});
