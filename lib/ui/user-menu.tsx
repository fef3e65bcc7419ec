import type { ReactNode } from "react";
import { AvatarMenu } from "./avatar-menu";
import { SignInLink } from "./header-bar";
import { findVisitor } from "./visitor";

export { MenuLink } from "./avatar-menu";

/** For a header of your own: the avatar's menu, or a link to sign in. Its children are more `<MenuLink>`s. */
export async function UserMenu({ children }: { children?: ReactNode }) {
  const { user, path } = await findVisitor();
  if (!user) return <SignInLink path={path} />;
  return <AvatarMenu user={{ name: user.name, image: user.image, email: user.email }}>{children}</AvatarMenu>;
}
