import { notFound } from "next/navigation";
import { requireSession } from "@/auth";
import { findTeam, type TeamProps } from "../../teams";

export default async function TeamPage({ params }: TeamProps) {
  const { user } = await requireSession();
  const team = await findTeam((await params).teamId, user.id);
  return <h1>{(team ?? notFound()).label}</h1>;
}
