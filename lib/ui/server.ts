// The part of lanyard/ui that reads the request, the configuration or the database.

export { AdminPage } from "./admin-page";
export { BrowserTexts } from "./browser-texts";
export { ClaimsTable } from "./claims-table";
export { ForbiddenPage, forbiddenMetadata, NotFoundPage, notFoundMetadata } from "./error-pages";
export { FeatureCards } from "./feature-cards";
export { ImpersonationBanner } from "./impersonation-banner";
export { NewPasswordField } from "./new-password-field";
export { Outcome } from "./outcome";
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

export { OrganizationPage } from "@/lib/features/organizations/organization-page";
export { LinkAccountCard, LinkedAccountsCard } from "@/lib/pages/link-account/cards";
export { AboutCard } from "@/lib/pages/profile/about-card";
export { AccountsCard } from "@/lib/pages/profile/accounts-card";
export { ClaimsCard, EmailHint, LanguageCard, loadProfile, SessionCard } from "@/lib/pages/profile/cards";
export { TokensCard } from "@/lib/pages/profile/tokens-card";
export { loadSignIn, SignInForm } from "@/lib/pages/sign-in/sign-in-form";
export { StillSignedIn } from "@/lib/pages/sign-in/still-signed-in";
