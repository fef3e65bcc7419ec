-- AlterTable
ALTER TABLE "Account" ADD COLUMN     "leaseId" TEXT;

-- AlterTable
ALTER TABLE "SharedGrant" ADD COLUMN     "leaseId" TEXT;

-- CreateIndex
CREATE INDEX "Account_provider_keepAliveAt_idx" ON "Account"("provider", "keepAliveAt");

-- CreateIndex
CREATE INDEX "Account_leaseUntil_idx" ON "Account"("leaseUntil");

-- CreateIndex
CREATE INDEX "SharedGrant_provider_keepAliveAt_idx" ON "SharedGrant"("provider", "keepAliveAt");

-- CreateIndex
CREATE INDEX "SharedGrant_leaseUntil_idx" ON "SharedGrant"("leaseUntil");
