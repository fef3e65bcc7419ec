export const POST = (request: Request) =>
  new Response(null, { status: request.headers.get("x-signature") === "good" ? 204 : 400 });
