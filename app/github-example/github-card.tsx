import { db } from "@/lib/platform/db/client";
import { asPicture } from "@/lib/providers/oauth/identity";
import { Avatar } from "@/lib/ui/avatar";
import { Card } from "@/lib/ui/card";
import { Fact, Facts } from "@/lib/ui/facts";
import { Table } from "@/lib/ui/table";
import { Time } from "@/lib/ui/time";
import { readGitHubProfile } from "./github-profile";
import { useTexts } from "./texts";

type GitHubProfile = Extract<Awaited<ReturnType<typeof readGitHubProfile>>, { ok: true }>["profile"];

/** Live data from GitHub's API, and what the collector has stored. Nothing for a user who has not linked GitHub. */
export async function GitHubCard({ userId }: { userId: string }) {
  const github = await readGitHubProfile(userId);
  if (!github.ok) {
    if (github.error === "not_connected") return null;
    return <ProblemCard problem={github.error === "reconnect_required" ? "reconnect" : "unavailable"} />;
  }

  const figures = await db().dailyFigure.findMany({ where: { userId }, orderBy: { day: "desc" }, take: 7 });
  return <ProfileCard profile={github.profile} figures={figures} />;
}

function ProblemCard({ problem }: { problem: "reconnect" | "unavailable" }) {
  const t = useTexts();
  return <Card title={t("title")} intro={t(problem)} />;
}

function ProfileCard({ profile, figures }: { profile: GitHubProfile; figures: { day: Date; value: number }[] }) {
  const t = useTexts();
  const { login, avatar_url, bio, location, followers } = profile;
  return (
    <Card title={t("title")} intro={t("intro")}>
      <div className="flex items-center gap-3 font-medium wrap-anywhere">
        <Avatar name={login} image={asPicture(avatar_url) ?? null} />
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
