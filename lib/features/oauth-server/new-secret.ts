import { shownOnce } from "@/lib/http/show-once";
import type { Credentials } from "./clients";

export const newSecret = shownOnce<Credentials>("new-client");
