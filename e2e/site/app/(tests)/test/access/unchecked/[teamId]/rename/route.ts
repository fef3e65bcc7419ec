import { renameRoute } from "../../../teams";

export const POST = renameRoute(false);
