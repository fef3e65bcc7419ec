// What jobs.ts, mcp-tools.ts, features/index.ts and messages/languages.ts hold in a project that lacks them.
import type { Tool } from "@/lib/api/tool";
import type { Job } from "@/lib/jobs/queue/job";

export const jobs: Job[] = [];
export const tools: Tool[] = [];
export const features = {};
export const translations = {};
