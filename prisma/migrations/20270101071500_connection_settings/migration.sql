ALTER TABLE "OpenIdClient"
  ADD COLUMN "parameters" TEXT NOT NULL DEFAULT '',
  ADD COLUMN "discoveryUrl" TEXT,
  ADD COLUMN "product" TEXT,
  ADD COLUMN "skipsOfflineAccess" BOOLEAN NOT NULL DEFAULT false,
  ADD COLUMN "skipsUserinfo" BOOLEAN NOT NULL DEFAULT false,
  ADD COLUMN "postsSecret" BOOLEAN NOT NULL DEFAULT false;
