-- AlterTable
ALTER TABLE "Account" ADD COLUMN     "refreshExpiresAt" TIMESTAMPTZ(3);

-- AlterTable
ALTER TABLE "Member" ADD COLUMN     "formerClientId" TEXT,
ADD COLUMN     "lapsedAt" TIMESTAMPTZ(3),
ADD COLUMN     "nextCheckAt" TIMESTAMPTZ(3),
ADD COLUMN     "suspendedAt" TIMESTAMPTZ(3),
ADD COLUMN     "suspendedFor" TEXT;

-- AlterTable
ALTER TABLE "Organization" ADD COLUMN     "removalKey" TEXT;

-- CreateTable
CREATE TABLE "RemovedMember" (
    "organizationId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "hashes" TEXT[] DEFAULT ARRAY[]::TEXT[],

    CONSTRAINT "RemovedMember_pkey" PRIMARY KEY ("organizationId","userId")
);

-- CreateIndex
CREATE INDEX "RemovedMember_userId_idx" ON "RemovedMember"("userId");

-- AddForeignKey
ALTER TABLE "RemovedMember" ADD CONSTRAINT "RemovedMember_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- The audit log knows who has left or been removed so far.
INSERT INTO "RemovedMember" ("organizationId", "userId")
SELECT DISTINCT o.id, u.id FROM "AuditEvent" e
  JOIN "Organization" o ON e.target = 'organizations:' || o.id
  JOIN "User" u ON u.id = e."userId"
WHERE e.type IN ('member_left', 'member_removed')
  AND NOT EXISTS (SELECT FROM "Member" WHERE "organizationId" = o.id AND "userId" = u.id);
