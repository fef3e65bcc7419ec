import type { LanyardConfig } from "lanyard";
import { features } from "../../lib/features/list";

const base: LanyardConfig = {
  audit: { retentionDays: 365 },
  features: { example: true },
  staticPages: ["/pricing", "/not-static", "/listed-but-missing"],
};

/** A browser test adds some of these by name: `startApp({ TEST_CONFIG: "closed" })`, with commas between names. */
const variants: Record<string, Partial<LanyardConfig>> = {
  callbacks: {
    callbacks: {
      jwt: ({ token, session }) => ({ ...token, ...session }),
      session: ({ session, token }) => ({ ...session, theme: token.theme ?? "light" }),
    },
  },
  languages: { locales: ["en", "de", "es"] },
  secondFactor: { secondFactor: { required: true } },
  merging: { merging: true },
  closed: { openRegistration: false },
  pages: {
    navigation: [
      { href: "/pricing", label: "Pricing", show: "always" },
      { href: "/tour", label: "Tour", show: "signedOut" },
      { href: "/desk", label: "Desk", role: "Editor" },
      { href: "/devices", label: "Devices", section: "security" },
      { href: "/admin/reports", label: "Reports", section: "admin" },
    ],
    csp: {
      "script-src": ["http://127.0.0.1:*"],
      "connect-src": ["http://127.0.0.1:*"],
      "frame-src": ["http://127.0.0.1:*"],
    },
  },
  features: { features: Object.fromEntries([...Object.keys(features), "example"].map((name) => [name, true])) },
};

function variant(name: string) {
  if (!variants[name]) throw new Error(`TEST_CONFIG names ${name}, which e2e/site/lanyard.config.ts lacks.`);
  return variants[name];
}

const chosen = process.env.TEST_CONFIG?.split(",") ?? [];

export const config: LanyardConfig = Object.assign(base, ...chosen.filter(Boolean).map(variant));
