import { db } from "lanyard";
import { Avatar, Card, Fact, Facts, Table, Time, useLocale } from "lanyard/ui";
import { readGitHubProfile } from "./github";

type GitHubProfile = Extract<Awaited<ReturnType<typeof readGitHubProfile>>, { ok: true }>["profile"];

/** Live data from GitHub's API, and what the collector has stored. Nothing for a user who has not linked GitHub. */
export async function GitHubCard({ userId }: { userId: string }) {
  const github = await readGitHubProfile(userId);
  if (!github.ok) {
    if (github.error === "not_connected") return null;
    if (github.error === "impersonating") return <ProblemCard problem="impersonating" />;
    return <ProblemCard problem={github.error === "reconnect_required" ? "reconnect" : "unavailable"} />;
  }

  const figures = await db().dailyFigure.findMany({ where: { userId }, orderBy: { day: "desc" }, take: 7 });
  return <ProfileCard profile={github.profile} figures={figures} />;
}

function ProblemCard({ problem }: { problem: "reconnect" | "unavailable" | "impersonating" }) {
  const t = useTexts();
  return <Card title={t("title")} intro={t(problem)} />;
}

function ProfileCard({ profile, figures }: { profile: GitHubProfile; figures: { day: Date; value: number }[] }) {
  const t = useTexts();
  const { login, avatar_url, bio, location, followers } = profile;
  return (
    <Card title={t("title")} intro={t("intro")}>
      <div className="flex items-center gap-3 font-medium wrap-anywhere">
        <Avatar name={login} image={avatar_url} />
        {login}
      </div>
      <Facts>
        <Fact label={t("bio")}>{bio || t("notSet")}</Fact>
        <Fact label={t("location")}>{location || t("notSet")}</Fact>
        <Fact label={t("followers")}>{followers}</Fact>
      </Facts>
      {figures.length === 0 ? (
        <p className="text-sm text-muted-foreground">{t("nothingCollected")}</p>
      ) : (
        <Table label={t("collected")} columns={[t("day"), t("collected")]}>
          {figures.map(({ day, value }) => (
            <tr key={day.getTime()}>
              <td>
                <Time value={day} dayOnly />
              </td>
              <td>{value}</td>
            </tr>
          ))}
        </Table>
      )}
    </Card>
  );
}

// The texts are here, and not in messages/, so that they go when this folder does.
const en = {
  title: "On GitHub",
  intro: "Read just now, with your stored token.",
  bio: "Bio",
  location: "Location",
  followers: "Followers",
  notSet: "Not set",
  day: "Day",
  collected: "Followers, by a daily job",
  nothingCollected: "A background job notes your followers once a day. It has not come by yet.",
  reconnect: "Reconnect GitHub to see your profile there.",
  unavailable: "GitHub is not answering. Try again shortly.",
  impersonating: "Only the user can see their GitHub profile here.",
};

const translations: Record<string, typeof en> = {
  de: {
    title: "Auf GitHub",
    intro: "Soeben mit Ihrem gespeicherten Token gelesen.",
    bio: "Bio",
    location: "Ort",
    followers: "Follower",
    notSet: "Nicht angegeben",
    day: "Tag",
    collected: "Follower, täglich erfasst",
    nothingCollected: "Ein Hintergrundjob erfasst einmal täglich Ihre Follower. Er ist noch nicht gelaufen.",
    reconnect: "Verbinden Sie GitHub neu, um Ihr Profil dort zu sehen.",
    unavailable: "GitHub antwortet nicht. Versuchen Sie es in Kürze erneut.",
    impersonating: "Nur die Person selbst sieht hier ihr GitHub-Profil.",
  },
  es: {
    title: "En GitHub",
    intro: "Leído ahora mismo con tu token guardado.",
    bio: "Biografía",
    location: "Ubicación",
    followers: "Seguidores",
    notSet: "Sin indicar",
    day: "Día",
    collected: "Seguidores, anotados a diario",
    nothingCollected: "Una tarea en segundo plano anota tus seguidores una vez al día. Aún no se ha ejecutado.",
    reconnect: "Reconecta GitHub para ver tu perfil de allí.",
    unavailable: "GitHub no responde. Inténtalo de nuevo en breve.",
    impersonating: "Solo el propio usuario puede ver aquí su perfil de GitHub.",
  },
};

function useTexts() {
  const texts = translations[useLocale()] ?? en;
  return (key: keyof typeof en) => texts[key];
}
