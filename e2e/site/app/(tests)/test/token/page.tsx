import { redirect } from "next/navigation";
import { getAccessToken, type PageProps, readQuery, requireSession } from "@/auth";

async function tokenOf(userId: string) {
  const token = await getAccessToken(userId, "local");
  return token.ok ? "a token" : token.error;
}

async function Card({ userId }: { userId: string }) {
  return <p>The card has {await tokenOf(userId)}.</p>;
}

export default async function TokenPage(props: PageProps) {
  const { user } = await requireSession();
  async function act() {
    "use server";
    redirect(`/test/token?action=${await tokenOf(user.id)}`);
  }
  return (
    <form action={act}>
      <p>The page has {await tokenOf(user.id)}.</p>
      <Card userId={user.id} />
      <p>The action has {(await readQuery(props)).action}.</p>
      <button type="submit">Act</button>
    </form>
  );
}
