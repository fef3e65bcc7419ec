import { absoluteUrl } from "@/lib/http/urls";

const PATH = "/api/mcp";

/** A token's audience must be this. */
export const mcpResource = () => absoluteUrl(PATH);

/** RFC 9728 §3.1 puts the resource's path after the well-known one. */
export const mcpMetadataUrl = () => absoluteUrl(`/.well-known/oauth-protected-resource${PATH}`);
