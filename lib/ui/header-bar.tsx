import { useT } from "#texts";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { withBasePath } from "@/lib/http/places";
import type { Switcher } from "@/lib/platform/config/pages";
import { Anchor } from "./anchor";
import { Avatar } from "./avatar";
import { AvatarMenu, type MenuUser } from "./avatar-menu";
import type { ShownLink } from "./navigation";
import { choiceAt, SwitcherMenu } from "./switcher-menu";
import "./styles.css";

export type HeaderData = { user?: MenuUser; links: ShownLink[]; switchers?: Switcher[] };

const linkClass =
  "ly:rounded-lg ly:px-2.5 ly:py-2 ly:text-sm ly:font-medium ly:whitespace-nowrap ly:text-muted-foreground ly:hover:text-foreground ly:aria-[current]:bg-muted ly:aria-[current]:text-foreground";

/** The header's markup. Client components draw it too, so it imports nothing of the server's. */
export function HeaderBar({ user, links, switchers = [], path }: HeaderData & { path: string }) {
  const t = useT();
  const [pathname = ""] = path.split("?");
  const isAt = (href: string) => pathname === href || pathname.startsWith(`${href}/`);
  return (
    <header className="ly:border-b ly:bg-card ly:text-card-foreground ly:nested:hidden ly:[#main~&]:hidden">
      <Anchor href="#main" className="ly:fixed ly:-top-20 ly:left-2 ly:rounded-lg ly:bg-card ly:p-3 ly:focus:top-2">
        {t("header.skip")}
      </Anchor>
      <div className="ly:mx-auto ly:flex ly:min-h-15 ly:max-w-4xl ly:flex-wrap ly:items-center ly:gap-x-6 ly:gap-y-1 ly:px-4 ly:py-2 ly:sm:px-6">
        <Anchor
          href="/"
          className="ly:flex ly:items-center ly:gap-2.5 ly:py-1.5 ly:text-lg ly:font-semibold ly:tracking-tight"
        >
          {/* With any other priority, React preloads it on pages that do not show it, and the browser warns. */}
          {process.env.LANYARD_ICON && (
            // biome-ignore lint/performance/noImgElement: a small icon needs no optimizing.
            <img src={withBasePath(process.env.LANYARD_ICON)} alt="" fetchPriority="low" className="ly:size-7" />
          )}
          {t("common.appName")}
        </Anchor>
        {links.length > 0 && (
          <nav
            aria-label={t("header.pages")}
            className="ly:flex ly:flex-wrap ly:max-md:order-last ly:max-md:-mx-2.5 ly:max-md:w-full"
          >
            {links.map(({ href, label }) => (
              <Anchor key={href} href={href} aria-current={isAt(href) || undefined} className={linkClass}>
                {label}
              </Anchor>
            ))}
          </nav>
        )}
        <div className="ly:ml-auto ly:flex ly:items-center ly:gap-1">
          {switchers.map((each) => (
            <SwitcherMenu key={each.label} {...each} current={choiceAt(each, path)} />
          ))}
          {!user && <SignInLink path={path} />}
          {user &&
            (isAt(lanyardPath("/sign-out")) ? (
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
  if (
    [lanyardPath("/sign-in"), lanyardPath("/sign-up"), lanyardPath("/sign-out"), lanyardPath("/forgot-password")].some(
      (page) => path.startsWith(page),
    )
  )
    return null;
  return (
    <Anchor
      href={
        path.length > 1 ? lanyardPath(`/sign-in?${new URLSearchParams({ returnTo: path })}`) : lanyardPath("/sign-in")
      }
      className={linkClass}
    >
      {t("header.signIn")}
    </Anchor>
  );
}
