import type { z } from "zod";
import type { Caller } from "./caller";

/** Something that an agent can do for a user. See docs/oauth-server.md. */
export type Tool<Input extends z.ZodObject = z.ZodObject> = {
  name: string;
  /** The agent decides by this when to use the tool. */
  description: string;
  /** The caller must have all of them. A tool that calls a provider needs `provider:<id>`. */
  scope: string | string[];
  /** The provider's own scopes, which the user is asked for if they must link or reconnect. */
  providerScopes?: string[];
  input?: Input;
  /** The slug of the organization in which the caller must be allowed to act, with `permission` if that is given. */
  organization?(input: z.output<Input>): string;
  permission?: string;
  /** Tells the agent that the tool changes nothing. */
  readOnly?: boolean;
  /** The agent gets what this returns: text as it is, anything else as JSON. Return a failed `providerFetch` as it is. */
  run(input: z.output<Input>, caller: Caller): unknown;
};

export function defineTool<Input extends z.ZodObject>(tool: Tool<Input>): Tool {
  return tool as unknown as Tool;
}
