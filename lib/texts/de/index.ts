import features from "#feature-texts/de";
import product from "#owner/messages/de/product.json" with { type: "json" };
import lanyard from "./lanyard.json" with { type: "json" };

// Lanyard's texts are machine-translated. product.json is the owner's, and overrides them.
export default [lanyard, ...features, product];
