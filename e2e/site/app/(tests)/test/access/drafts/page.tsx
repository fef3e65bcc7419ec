import { requireSession } from "@/auth";

export default async function DraftsPage() {
  await requireSession({ role: "Admin" });
  return <h1>Drafts</h1>;
}
