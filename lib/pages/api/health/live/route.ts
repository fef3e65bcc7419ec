import { connection } from "next/server";

export async function GET() {
  await connection(); // Never answered at build time.
  return Response.json({ ok: true }, { headers: { "cache-control": "no-store" } });
}
