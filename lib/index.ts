// lanyard: what jobs, scripts and features use. It loads without Next.js. Pages and routes have lanyard/auth as well.

// These come first and never import lanyard.config.ts, so that it can use them while it is being loaded.

export { defineTool, type Tool } from "./api/tool";
export { type Result, refuse } from "./http/refusal";
export { enqueue } from "./jobs/queue/enqueue";
export type { Job } from "./jobs/queue/job";
export { defineJob, listJobs } from "./jobs/queue/job";
export { resend } from "./mail/resend";
export type { MailService } from "./mail/service";
export { finishBackgroundWork } from "./platform/background";
export type { ClaimName, Claims, Declared, Role } from "./platform/config/declared";
export { settings } from "./platform/config/settings";
export type { Json, JsonObject, LanyardConfig } from "./platform/config/types";
export { encryptedColumn } from "./platform/crypto/encrypted-column";
export { db, pool, type Transaction } from "./platform/db/client";
export { inPages } from "./platform/db/pages";
export { table } from "./platform/db/table";
export { log } from "./platform/log/log";
export { count } from "./platform/metrics/metrics";
export { defineProvider } from "./providers/define";
export type { Descriptor } from "./providers/oauth/descriptor";
export { turnstile } from "./sign-in/bots/turnstile";
export type { SignInMethod } from "./sign-in/method";
export { paused, refused, type Stage } from "./sign-in/stage";

// These read the configuration.

export { auditOrganization } from "./features/organizations/audit";
export { findMembership } from "./features/organizations/find-membership";
export * from "./features/organizations/functions";
export { getSharedToken, sharedFetch } from "./features/organizations/grants";
export { findOrganization, type Organization, organizationHome } from "./features/organizations/membership";
export { guardedFetch } from "./http/guarded-fetch";
export { lanyardPath } from "./http/lanyard-path";
export { absoluteUrl } from "./http/urls";
export type { Visit } from "./http/visit";
export { emit } from "./jobs/events/emit";
export { notify } from "./jobs/events/notify";
export type { EventHandlers, EventOf, Events } from "./jobs/events/types";
export { forEachGrant, JOB_WAIT_MS } from "./jobs/for-each-grant";
export { keepAlive } from "./jobs/keep-alive";
export { rereadClaims } from "./jobs/reread-claims";
export { retryRevocations } from "./jobs/retry-revocations";
export { sweep } from "./jobs/sweep";
export type { MailContent } from "./mail/content";
export { canMail, sendMail, sendReactMail } from "./mail/send";
export { locales } from "./platform/config/locales";
export type { Feature } from "./platform/features";
export { defineFeature, featureOptions, isFeatureOn } from "./platform/features";
export { findProvider } from "./providers/registry";
export { loadProvider, supplyProvider } from "./providers/supplied";
export { setClaim } from "./sessions/claims/app-claims";
export { claimList, freshClaims, hasClaim } from "./sessions/claims/claims";
export { endSessions } from "./sessions/end";
export type { FeatureKeys } from "./sessions/feature-keys";
export { startAuthorization } from "./sign-in/authjs/start";
export { resetSecondFactor } from "./sign-in/second-factor/reset-second-factor";
export { type Locale, type Translator, t, translatorFor } from "./texts";
export { getAccessToken } from "./tokens/access-token";
export { octokitFor } from "./tokens/octokit";
export { providerFetch } from "./tokens/provider-fetch";
export { requireSecondFactor } from "./users/administer";
export { deleteUser } from "./users/delete";
export { exportUser } from "./users/export";
export { invite, withdrawInvitation } from "./users/invitations/invite";
export { mergeUsers } from "./users/merge/merge";
export { resolveUserId } from "./users/merge/resolve";
export { signUpValuesOf } from "./users/sign-up-fields";
