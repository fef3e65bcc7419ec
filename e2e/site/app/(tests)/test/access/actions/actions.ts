"use server";

import { db, requireSession } from "@/auth";

export async function forAnyone() {}

export async function forUsers() {
  await requireSession();
}

export async function forAdmins() {
  await requireSession({ role: "Admin" });
}

export async function withState(state: { count?: number }, form: FormData) {
  const label = form.get("label");
  await requireSession();
  return { label, count: (state.count ?? 0) + 1 };
}

async function saveLogo(where: { id: string; userId?: string }, form: FormData) {
  const label = `${(form.get("logo") as File).size} bytes for ${form.getAll("tags")}`;
  return db().account.updateMany({ where, data: { label } });
}

export async function checkedLogo(teamId: string, _state: unknown, form: FormData) {
  return saveLogo({ id: teamId, userId: (await requireSession()).user.id }, form);
}

export async function uncheckedLogo(teamId: string, _state: unknown, form: FormData) {
  await requireSession();
  return saveLogo({ id: teamId }, form);
}
