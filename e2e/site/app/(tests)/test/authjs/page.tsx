import { redirect } from "next/navigation";
import { AuthError } from "next-auth";
import { auth, requireSession, signIn, signOut, unstable_update } from "@/auth";
import { Client } from "./client";

async function withProvider() {
  "use server";
  await signIn("local", { redirectTo: "/test/authjs?back" }, { prompt: "login", display: "popup" });
}

async function withPassword(form: FormData) {
  "use server";
  try {
    await signIn("credentials", form);
  } catch (error) {
    if (error instanceof AuthError) redirect(`/test/authjs?refused=${error.type}.${error.code}`);
    throw error;
  }
}

async function withPasswordInPlace(form: FormData) {
  "use server";
  await signIn("password", { ...Object.fromEntries(form), redirect: false });
}

async function update() {
  "use server";
  const session = await unstable_update({ theme: "sepia", roles: ["Admin"] });
  redirect(`/test/authjs?updated=${session?.theme}`);
}

async function leave() {
  "use server";
  await signOut({ redirectTo: "/test/authjs?left" });
}

export default async function Page({ searchParams }: { searchParams: Promise<{ role?: string }> }) {
  const { role } = await searchParams;
  const session = role ? await requireSession({ role }) : await auth();
  return (
    <main>
      <p data-testid="server">{session ? `${session.user.name}, ${session.theme}` : "nobody"}</p>
      <Client />
      <form action={withPassword}>
        <input name="email" aria-label="Email" />
        <input name="password" aria-label="Password" />
        <input name="redirectTo" type="hidden" value="/test/authjs?in" />
        <button type="submit">Send</button>
        <button type="submit" formAction={withPasswordInPlace}>
          Stay
        </button>
      </form>
      {Object.entries({ Provider: withProvider, Update: update, Leave: leave }).map(([name, action]) => (
        <form key={name} action={action}>
          <button type="submit">{name}</button>
        </form>
      ))}
    </main>
  );
}
