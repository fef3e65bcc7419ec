import { notFound } from "next/navigation";
import { requireSession } from "@/auth";
import { findTeam, type TeamProps } from "../../teams";

export default async function TeamPage({ params }: TeamProps) {
  await requireSession();
  const team = await findTeam((await params).teamId);
  return <h1>{(team ?? notFound()).label}</h1>;
}
