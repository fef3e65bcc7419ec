import { faArrowRightFromBracket } from "@fortawesome/free-solid-svg-icons/faArrowRightFromBracket";
import { faShieldHalved } from "@fortawesome/free-solid-svg-icons/faShieldHalved";
import { faUser } from "@fortawesome/free-solid-svg-icons/faUser";
import { type ReactNode, useId } from "react";
import { useT } from "#texts";
import { Avatar } from "./avatar";
import { Form } from "./form";
import { Icon } from "./icon";

export type MenuUser = { name: string | null; image: string | null; email?: string | null };

const itemClass =
  "flex min-h-11 w-full cursor-pointer items-center gap-3 rounded-lg px-3 text-sm font-medium hover:bg-muted";

/** The avatar and its menu. That is a popover, which a browser opens and closes without JavaScript. */
export function AvatarMenu({ user, children }: { user: MenuUser; children?: ReactNode }) {
  const t = useT();
  const id = useId();
  return (
    <div>
      <button
        type="button"
        popoverTarget={id}
        aria-label={t("header.menu")}
        className="block cursor-pointer rounded-full p-1.5 hover:bg-muted"
      >
        <Avatar name={user.name} image={user.image} size="small" />
      </button>
      <div
        id={id}
        popover="auto"
        className="menu w-64 rounded-xl border bg-popover p-1.5 text-popover-foreground shadow-lg"
      >
        {(user.name || user.email) && (
          <div className="mb-1.5 border-b px-3 pt-2 pb-3 text-sm wrap-anywhere">
            <p className="font-semibold">{user.name}</p>
            <p className="text-muted-foreground">{user.email}</p>
          </div>
        )}
        <MenuLink href="/profile">
          <Icon icon={faUser} small /> {t("header.profile")}
        </MenuLink>
        <MenuLink href="/security">
          <Icon icon={faShieldHalved} small /> {t("header.security")}
        </MenuLink>
        {children}
        <Form action="/sign-out/submit" className="mt-1.5 border-t pt-1.5">
          <button type="submit" className={itemClass}>
            <Icon icon={faArrowRightFromBracket} small />
            {t("header.signOut")}
          </button>
        </Form>
      </div>
    </div>
  );
}

export function MenuLink({ href, children }: { href: string; children: ReactNode }) {
  return (
    <a href={href} className={itemClass}>
      {children}
    </a>
  );
}
