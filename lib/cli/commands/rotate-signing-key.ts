import { Command } from "commander";
import { rotateSigningKey } from "@/lib/api/jwt/signing-keys";

export const rotateSigningKeyCommand = new Command("rotate-signing-key")
  .description("replace the key that signs this app's JWTs")
  .option("--now", "for a key that has leaked: withdraw every old key, and so every token, at once")
  .action(async ({ now }: { now?: boolean }) => {
    const { id, signsFrom } = await rotateSigningKey({ now });
    console.log(`Key ${id} signs from ${signsFrom.toISOString()}.`);
    console.log(now ? "The old keys are withdrawn." : "The old key stays published until its tokens have expired.");
  });
