export { meByJwt } from "@/lib/callers/me"; // A released import path.
