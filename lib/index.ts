// What your jobs, scripts and features use. It imports no Next.js. Pages and routes have auth.ts as well.

// These come first and never import lanyard.config.ts, so that it can use them while it is being loaded.

export { defineTool, type Tool } from "./api/tool";
export { type Result, refuse } from "./http/refusal";
export { enqueue } from "./jobs/queue/enqueue";
export { defineJob, listJobs } from "./jobs/queue/job";
export type { ClaimName, Claims, Declared, Role } from "./platform/config/declared";
export { settings } from "./platform/config/settings";
export type { Json, JsonObject, LanyardConfig } from "./platform/config/types";
export { encryptedColumn } from "./platform/crypto/encrypted-column";
export { db, type Transaction } from "./platform/db/client";
export { inPages } from "./platform/db/pages";
export { table } from "./platform/db/table";
export { log } from "./platform/log/log";
export { defineProvider } from "./providers/define";
export type { Descriptor } from "./providers/oauth/descriptor";
export type { SignInMethod } from "./sign-in/method";
export { paused, refused, type Stage } from "./sign-in/stage";

// These read the configuration.

export { forEachGrant, JOB_WAIT_MS } from "./jobs/for-each-grant";
export type { MailContent } from "./mail/content";
export { canMail, sendMail } from "./mail/send";
export { defineFeature, featureOptions, isFeatureOn } from "./platform/features";
export { setClaim } from "./sessions/claims/app-claims";
export { claimList, freshClaims, hasClaim } from "./sessions/claims/claims";
export { getAccessToken } from "./tokens/access-token";
export { octokitFor } from "./tokens/octokit";
export { providerFetch } from "./tokens/provider-fetch";
export { deleteUser } from "./users/delete";
export { exportUser } from "./users/export";
export { signUpValuesOf } from "./users/sign-up-fields";
