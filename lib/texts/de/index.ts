import product from "#owner/messages/de/product.json" with { type: "json" };
import lanyard from "./lanyard.json" with { type: "json" };

// lanyard.json is machine-translated. product.json is the owner's, and overrides it.
export default [lanyard, product];
