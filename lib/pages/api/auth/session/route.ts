// Apart from [...nextauth], so that a session read loads none of the code that signs in.

export { preflight as OPTIONS } from "@/lib/http/cors";
export { GET, POST } from "@/lib/sign-in/authjs/session-route";
