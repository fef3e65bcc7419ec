import { getAccessToken } from "@/lib";

export async function GET({ url }: Request) {
  const token = await getAccessToken(new URL(url).searchParams.get("user") ?? "", "local");
  return new Response(`The route has ${token.ok ? "a token" : token.error}.`);
}
