import { SignInButtons } from "@/lib/ui/sign-in-buttons";
import { MenuLink, UserMenu } from "@/lib/ui/user-menu";

export default function OwnHeaderPage() {
  return (
    <div className="flex items-start gap-4">
      <UserMenu>
        <MenuLink href="/pricing">Plans</MenuLink>
      </UserMenu>
      <SignInButtons />
    </div>
  );
}
