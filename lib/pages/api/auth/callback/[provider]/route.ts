export { GET, POST } from "@/lib/sign-in/authjs/callback";
