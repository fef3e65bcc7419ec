export { register } from "lanyard/instrumentation";
