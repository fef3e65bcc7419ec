import { ButtonLink, Frame, getT, Notice, Outcome } from "lanyard/ui";
import { getSignedIn, type PageProps, readQuery } from "@/auth";

const steps = [
  { name: "personalize", href: "/profile" },
  { name: "link", href: "/link-account" },
  { name: "protect", href: "/security" },
] as const;

export default async function HomePage(props: PageProps) {
  const t = await getT();
  const user = (await getSignedIn())?.user;
  return (
    <Frame>
      <div className="flex flex-col gap-6">
        <Outcome query={await readQuery(props)} />
        <div className="flex flex-col items-center gap-4 py-8 text-center sm:py-14">
          <h1 className="text-3xl font-semibold tracking-tight text-balance wrap-anywhere sm:text-5xl">
            {user?.name ? t("home.welcome", { name: user.name }) : t("home.title", { app: t("common.appName") })}
          </h1>
          <p className="text-lg text-balance text-muted-foreground">{t(user ? "home.signedIn" : "home.lead")}</p>
          {!user && <ButtonLink href="/sign-in">{t("home.start")}</ButtonLink>}
        </div>
        {user && (
          <nav aria-label={t("home.steps")} className="grid gap-4 sm:grid-cols-3">
            {steps.map(({ name, href }, index) => (
              <a key={name} href={href} className="rounded-2xl border bg-card p-5 shadow-xs hover:border-primary">
                <span className="grid size-10 place-items-center rounded-xl bg-accent font-semibold text-accent-foreground">
                  {index + 1}
                </span>
                <h2 className="mt-4 font-semibold">{t(`home.${name}`)}</h2>
                <p className="mt-1 text-sm text-muted-foreground">{t(`home.${name}Detail`)}</p>
              </a>
            ))}
          </nav>
        )}
        {process.env.NODE_ENV === "development" && (
          <Notice tone="info">{t("home.edit", { file: "app/(product)/page.tsx" })}</Notice>
        )}
      </div>
    </Frame>
  );
}
