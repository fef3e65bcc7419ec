"use server";

import { requireSession } from "@/auth";

export async function forAnyone() {}

export async function forUsers() {
  await requireSession();
}

export async function forAdmins() {
  await requireSession({ role: "Admin" });
}
