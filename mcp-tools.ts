import type { Tool } from "lanyard";

/** What an agent can do for a user at /api/mcp, beside `whoami` and the features' tools. See docs/oauth-server.md. */
export const tools: Tool[] = [];
