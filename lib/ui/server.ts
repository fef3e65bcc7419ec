// The part of lanyard/ui that reads the request, the configuration or the database.

export { Layout as PagesLayout, RootLayout as PagesRootLayout } from "@/lib/pages/layout";
export { AdminPage } from "./admin-page";
export { BrowserTexts } from "./browser-texts";
export { Cards } from "./cards";
export { ClaimsTable } from "./claims-table";
export { ForbiddenPage, forbiddenMetadata, NotFoundPage, notFoundMetadata } from "./error-pages";
export { FeatureCards } from "./feature-cards";
export { ImpersonationBanner } from "./impersonation-banner";
export { NewPasswordField } from "./new-password-field";
export { Outcome, refusalText } from "./outcome";
export { PasskeyButton } from "./passkey-button";
export { ProviderButtons } from "./provider-buttons";
export { ProviderLogo } from "./provider-logo";
export { ReconnectPrompt } from "./reconnect-prompt";
export { SectionTabs, Tabs } from "./section-tabs";
export { SignInButtons } from "./sign-in-buttons";
export { Site } from "./site";
export { Terms } from "./terms";
export { getT, titled } from "./texts";
export { UserMenu } from "./user-menu";

// The parts of the shipped pages.

export { GrantsCard, StoppedGrants } from "@/lib/features/organizations/grants/grants-card";
export { InvitationsCard } from "@/lib/features/organizations/invitations-card";
export { MembersCard } from "@/lib/features/organizations/members-card";
export { OrganizationPage } from "@/lib/features/organizations/organization-page";
export { OrganizationSwitcher } from "@/lib/features/organizations/organization-switcher";
export {
  DeleteCard,
  HandOverCard,
  MembershipCard,
  RenameCard,
  WelcomeCard,
} from "@/lib/features/organizations/overview-cards";
export { UpgradeNotice } from "@/lib/features/organizations/upgrade-notice";
export { LinkAccountCard, LinkedAccountsCard } from "@/lib/pages/link-account/cards";
export { AboutCard } from "@/lib/pages/profile/about-card";
export { AccountsCard } from "@/lib/pages/profile/accounts-card";
export { ClaimsCard, EmailHint, LanguageCard, loadProfile, SessionCard } from "@/lib/pages/profile/cards";
export { TokensCard } from "@/lib/pages/profile/tokens-card";
export { ActivityCard } from "@/lib/pages/security/activity-card";
export { BrowsersCard } from "@/lib/pages/security/browsers-card";
export { WaysInCard } from "@/lib/pages/security/ways-in-card";
export { loadSignIn, SignInForm } from "@/lib/pages/sign-in/sign-in-form";
export { StillSignedIn } from "@/lib/pages/sign-in/still-signed-in";
export { loadSignUp, SignUpForm } from "@/lib/pages/sign-up/sign-up-form";
export { PasskeysCard } from "./passkeys-card";
export { SecondFactorCard } from "./second-factor-card";

// The pages that are public only as a whole.

export { default as OrganizationKeysPage } from "@/lib/features/api-keys/pages/orgs/[slug]/api-keys/page";
export { default as ApiKeysPage } from "@/lib/features/api-keys/pages/security/api-keys/page";
export { default as ClientsPage } from "@/lib/features/oauth-server/pages/admin/oauth-clients/page";
export { default as ConsentPage } from "@/lib/features/oauth-server/pages/oauth/consent/page";
export { default as DevicePage } from "@/lib/features/oauth-server/pages/oauth/device/page";
export { default as AppsPage } from "@/lib/features/oauth-server/pages/security/apps/page";
export { default as AdminOrganizationPage } from "@/lib/features/organizations/pages/admin/organizations/[slug]/page";
export { default as AdminOrganizationsPage } from "@/lib/features/organizations/pages/admin/organizations/page";
export { default as OrganizationAuditPage } from "@/lib/features/organizations/pages/orgs/[slug]/audit/page";
export { default as DirectoryPage } from "@/lib/features/organizations/pages/orgs/[slug]/directory/page";
export { default as GrantsPage } from "@/lib/features/organizations/pages/orgs/[slug]/grants/page";
export { default as OrganizationSignInPage } from "@/lib/features/organizations/pages/orgs/[slug]/sign-in/page";
export { default as SsoPage } from "@/lib/features/organizations/pages/orgs/[slug]/sso/page";
export { default as NewOrganizationPage } from "@/lib/features/organizations/pages/orgs/new/page";
export { default as OrganizationsPage } from "@/lib/features/organizations/pages/orgs/page";
export { default as SsoSignInPage } from "@/lib/features/organizations/pages/sign-in/sso/page";
export { default as ActivityPage } from "@/lib/pages/admin/activity/page";
export { default as AuditPage } from "@/lib/pages/admin/audit/page";
export { default as AdminInvitationsPage } from "@/lib/pages/admin/invitations/page";
export { default as AdminMergePage } from "@/lib/pages/admin/merge/page";
export { default as UsersPage } from "@/lib/pages/admin/page";
export { default as ProvidersPage } from "@/lib/pages/admin/providers/page";
export { default as AdminUserPage } from "@/lib/pages/admin/users/[id]/page";
export { default as ConfirmPage } from "@/lib/pages/confirm/page";
export { default as ResumePage } from "@/lib/pages/confirm/resume/page";
export { default as ConnectPage } from "@/lib/pages/connect/page";
export { default as DataDeletionPage } from "@/lib/pages/data-deletion/page";
export { default as ForgotPasswordPage } from "@/lib/pages/forgot-password/page";
export { default as InvitationsPage } from "@/lib/pages/invitations/page";
export { default as AuthenticatorPage } from "@/lib/pages/security/authenticator/page";
export { default as DeletePage } from "@/lib/pages/security/delete/page";
export { default as EmailPage } from "@/lib/pages/security/email/page";
export { default as PasswordPage } from "@/lib/pages/security/password/page";
export { default as RecoveryCodesPage } from "@/lib/pages/security/recovery-codes/page";
export { default as CheckPage } from "@/lib/pages/sign-in/check/page";
export { default as CodePage } from "@/lib/pages/sign-in/code/page";
export { default as LinkPage } from "@/lib/pages/sign-in/link/page";
export { default as MergePage } from "@/lib/pages/sign-in/merge/page";
export { default as NewPasswordPage } from "@/lib/pages/sign-in/password/page";
export { default as SecondFactorPage } from "@/lib/pages/sign-in/second-factor/page";
export { default as SetUpPage } from "@/lib/pages/sign-in/set-up/page";
export { default as WelcomePage } from "@/lib/pages/sign-in/welcome/page";
export { default as SignOutPage } from "@/lib/pages/sign-out/page";
export { default as UserPage } from "@/lib/pages/users/[id]/page";
