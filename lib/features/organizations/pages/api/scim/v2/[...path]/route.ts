import { route } from "@/lib/http/route";
import { featureRoute } from "@/lib/platform/features";

export const GET = featureRoute(
  "organizations",
  route(async (request) => (await import("@/lib/features/organizations/directory/scim/serve")).serveScim(request)),
);
export const POST = GET;
export const PUT = GET;
export const PATCH = GET;
export const DELETE = GET;
