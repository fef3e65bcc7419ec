import type { Translator } from "@/lib/texts";
import type { Role } from "./declared";

export type NavigationLink = {
  href: string;
  /** A text, or a function that reads one in the visitor's language. */
  label: string | ((t: Translator) => string);
  /**
   * The default is "header". "security" and "admin" make a tab on those pages, and "signIn" a button below the sign-in
   * form, where `show` is "always" by default.
   */
  section?: "header" | "security" | "admin" | "signIn";
  /** The default is "signedIn". */
  show?: "signedIn" | "signedOut" | "always";
  /** This only hides the link from others. The page must check the role too. */
  role?: Role;
  /** Hides the link unless this gives true. */
  when?(): boolean | Promise<boolean>;
};

type Link = { href: string; label: string };

/** A menu in the header. Its button shows the choice that the visitor's page is at or below, or else `label`. */
export type Switcher = { label: string; choices: (Link & { alsoAt?: string })[]; more: Link[] };

type Fetched = "default" | "script" | "style" | "img" | "font" | "connect" | "frame" | "media" | "worker" | "manifest";

/** Directives of a Content-Security-Policy, each with its sources. */
export type PolicySources = { [Directive in `${Fetched}-src` | "object-src" | "frame-ancestors"]?: string[] };
