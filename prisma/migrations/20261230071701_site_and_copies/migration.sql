-- AlterTable
ALTER TABLE "Account" ADD COLUMN     "grantedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP;

-- AlterTable
ALTER TABLE "Revocation" ADD COLUMN     "linkedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP;

-- AlterTable
ALTER TABLE "SharedGrant" ADD COLUMN     "grantedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP;

-- CreateTable
CREATE TABLE "InheritedRun" (
    "id" TEXT NOT NULL,
    "job" TEXT NOT NULL,
    "data" JSONB NOT NULL,

    CONSTRAINT "InheritedRun_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "LanyardSite" (
    "url" TEXT NOT NULL,
    "copiedAt" TIMESTAMPTZ(3),

    CONSTRAINT "LanyardSite_pkey" PRIMARY KEY ("url")
);
