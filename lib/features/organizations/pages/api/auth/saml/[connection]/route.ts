import { featureRoute } from "@/lib/auth";
import { ourMetadata } from "@/lib/features/organizations/saml/our-metadata";
import { route } from "@/lib/http/route";

export const GET = featureRoute(
  "organizations",
  route<{ connection: string }>(async (_request, _visit, { connection }) => ourMetadata(connection)),
);
