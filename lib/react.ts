// lanyard/react: the session and the texts in client components.
export { SessionProvider, signIn, signOut, useSession } from "next-auth/react";
export { useLocale, useT } from "#texts";
export { lanyardPath } from "./http/lanyard-path";
