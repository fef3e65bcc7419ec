import { createTranslator } from "next-intl";
import { useLocale } from "#texts";

// They are here, and not in messages/, so that they go when this folder does.
const en = {
  title: "On GitHub",
  intro: "Read just now, with your stored token.",
  bio: "Bio",
  location: "Location",
  followers: "Followers",
  notSet: "Not set",
  day: "Day",
  collected: "Followers, by a daily job",
  nothingCollected: "A background job notes your followers once a day. It has not come by yet.",
  reconnect: "Reconnect GitHub to see your profile there.",
  unavailable: "GitHub is not answering. Try again shortly.",
};

const translations: Record<string, typeof en> = {
  de: {
    title: "Auf GitHub",
    intro: "Soeben mit Ihrem gespeicherten Token gelesen.",
    bio: "Bio",
    location: "Ort",
    followers: "Follower",
    notSet: "Nicht angegeben",
    day: "Tag",
    collected: "Follower, täglich erfasst",
    nothingCollected: "Ein Hintergrundjob erfasst einmal täglich Ihre Follower. Er ist noch nicht gelaufen.",
    reconnect: "Verbinden Sie GitHub neu, um Ihr Profil dort zu sehen.",
    unavailable: "GitHub antwortet nicht. Versuchen Sie es in Kürze erneut.",
  },
  es: {
    title: "En GitHub",
    intro: "Leído ahora mismo con tu token guardado.",
    bio: "Biografía",
    location: "Ubicación",
    followers: "Seguidores",
    notSet: "Sin indicar",
    day: "Día",
    collected: "Seguidores, anotados a diario",
    nothingCollected: "Una tarea en segundo plano anota tus seguidores una vez al día. Aún no se ha ejecutado.",
    reconnect: "Reconecta GitHub para ver tu perfil de allí.",
    unavailable: "GitHub no responde. Inténtalo de nuevo en breve.",
  },
};

export function useTexts() {
  const locale = useLocale();
  return createTranslator({ locale, messages: translations[locale] ?? en });
}
