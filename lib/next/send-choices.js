// The process that choices.ts starts.
import { config } from "#owner/lanyard.config";

const { features = {}, pathPrefix = "", ownPages = [] } = config;
const on = Object.entries(features).flatMap(([name, choice]) => (choice ? name : []));

process.send?.({ features: on, pathPrefix, ownPages }, () => process.exit());
