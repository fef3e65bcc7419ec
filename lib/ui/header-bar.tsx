import { useT } from "#texts";
import type { Switcher } from "@/lib/platform/config/pages";
import { Avatar } from "./avatar";
import { AvatarMenu, type MenuUser } from "./avatar-menu";
import type { ShownLink } from "./navigation";
import { SwitcherMenu } from "./switcher-menu";

export type HeaderData = { user?: MenuUser; links: ShownLink[]; switchers?: Switcher[] };

const linkClass =
  "rounded-lg px-2.5 py-2 text-sm font-medium whitespace-nowrap text-muted-foreground hover:text-foreground aria-[current]:bg-muted aria-[current]:text-foreground";

/** The header's markup. Client components draw it too, so it imports nothing of the server's. */
export function HeaderBar({ user, links, switchers = [], path }: HeaderData & { path: string }) {
  const t = useT();
  const [pathname = ""] = path.split("?");
  const isAt = (href: string) => pathname === href || pathname.startsWith(`${href}/`);
  return (
    // It is hidden inside or after a <main>, where another page or a layout has drawn a header already.
    <header className="border-b bg-card in-[main]:hidden [main~&]:hidden">
      <a href="#main" className="absolute -top-20 left-2 rounded-lg bg-card p-3 focus:top-2">
        {t("header.skip")}
      </a>
      <div className="mx-auto flex min-h-15 max-w-4xl flex-wrap items-center gap-x-6 gap-y-1 px-4 py-2 sm:px-6">
        <a href="/" className="flex items-center gap-2.5 py-1.5 text-lg font-semibold tracking-tight">
          {/* biome-ignore lint/performance/noImgElement: a small vector needs no optimizing. */}
          <img src="/icon.svg" alt="" className="size-7" />
          {t("common.appName")}
        </a>
        {links.length > 0 && (
          <nav aria-label={t("header.pages")} className="flex flex-wrap max-md:order-last max-md:-mx-2.5 max-md:w-full">
            {links.map(({ href, label }) => (
              <a key={href} href={href} aria-current={isAt(href) || undefined} className={linkClass}>
                {label}
              </a>
            ))}
          </nav>
        )}
        <div className="ml-auto flex items-center gap-1">
          {switchers.map((each) => (
            <SwitcherMenu key={each.label} {...each} current={each.choices.find(({ href }) => isAt(href))} />
          ))}
          {!user && <SignInLink path={path} />}
          {user &&
            (isAt("/sign-out") ? (
              <Avatar name={user.name} image={user.image} size="small" />
            ) : (
              <AvatarMenu user={user} />
            ))}
        </div>
      </div>
    </header>
  );
}

/** It leads back to `path`, and is left out on the pages of a sign-in. */
export function SignInLink({ path }: { path: string }) {
  const t = useT();
  if (/^\/(sign-|forgot-password)/.test(path)) return null;
  return (
    <a
      href={path.length > 1 ? `/sign-in?${new URLSearchParams({ returnTo: path })}` : "/sign-in"}
      className={linkClass}
    >
      {t("header.signIn")}
    </a>
  );
}
