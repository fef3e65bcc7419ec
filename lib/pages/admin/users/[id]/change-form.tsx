import type { ComponentProps } from "react";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { Form, PostButton } from "@/lib/ui/form";
import type { Overview } from "@/lib/users/overview";
import type { Change } from "../../change/route";

export type Props = { user: Overview };
export type ChangeProps = Props & { change: Change; name?: string };

export function ChangeForm({ user, change, name, ...form }: ChangeProps & Partial<ComponentProps<typeof Form>>) {
  return <Form action={lanyardPath("/admin/change")} fields={{ userId: user.id, change, name }} {...form} />;
}

export function ChangeButton({
  user,
  change,
  name,
  ...button
}: ChangeProps & Partial<ComponentProps<typeof PostButton>>) {
  return (
    <PostButton action={lanyardPath("/admin/change")} fields={{ userId: user.id, change, name }} small {...button} />
  );
}

/** How a question names the user. */
export const nameOf = (user: Overview) => user.name ?? user.email ?? user.id;
