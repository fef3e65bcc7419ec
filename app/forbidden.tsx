export { ForbiddenPage as default, forbiddenMetadata as generateMetadata } from "lanyard/ui";
