export { useT } from "./ui/client-texts";
