export { servePage } from "./http/serve-page";
