ALTER TABLE "OAuthRecord" ADD COLUMN "anonymous" BOOLEAN NOT NULL DEFAULT false, ADD COLUMN "successor" TEXT;

CREATE INDEX "OAuthRecord_anonymous_createdAt_idx" ON "OAuthRecord"("anonymous", "createdAt");

CREATE INDEX "OAuthClient_allowedAt_idx" ON "OAuthClient"("allowedAt");
