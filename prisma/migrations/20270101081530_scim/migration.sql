-- AlterTable
ALTER TABLE "AccountClaim" ADD COLUMN     "byDirectory" BOOLEAN NOT NULL DEFAULT false;

-- CreateTable
CREATE TABLE "ScimDirectory" (
    "organizationId" TEXT NOT NULL,
    "userCount" INTEGER NOT NULL DEFAULT 0,
    "activeCount" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "ScimDirectory_pkey" PRIMARY KEY ("organizationId")
);

-- CreateTable
CREATE TABLE "ScimToken" (
    "id" TEXT NOT NULL,
    "organizationId" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "ending" TEXT NOT NULL,
    "createdBy" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "lastUsedAt" TIMESTAMPTZ(3),

    CONSTRAINT "ScimToken_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ScimUser" (
    "id" TEXT NOT NULL,
    "organizationId" TEXT NOT NULL,
    "nameKey" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "externalId" TEXT,
    "active" BOOLEAN NOT NULL,
    "attributes" JSONB NOT NULL,
    "userId" TEXT,
    "isBehind" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "deletedAt" TIMESTAMPTZ(3),

    CONSTRAINT "ScimUser_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ScimGroup" (
    "id" TEXT NOT NULL,
    "organizationId" TEXT NOT NULL,
    "displayName" TEXT NOT NULL,
    "nameKey" TEXT NOT NULL,
    "externalId" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "ScimGroup_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ScimGroupMember" (
    "groupId" TEXT NOT NULL,
    "entryId" TEXT NOT NULL,

    CONSTRAINT "ScimGroupMember_pkey" PRIMARY KEY ("groupId","entryId")
);

-- CreateTable
CREATE TABLE "ScimRequest" (
    "id" BIGSERIAL NOT NULL,
    "organizationId" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "method" TEXT NOT NULL,
    "path" TEXT NOT NULL,
    "status" INTEGER NOT NULL,
    "error" TEXT,

    CONSTRAINT "ScimRequest_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "ScimToken_hash_key" ON "ScimToken"("hash");

-- CreateIndex
CREATE INDEX "ScimToken_organizationId_idx" ON "ScimToken"("organizationId");

-- CreateIndex
CREATE INDEX "ScimUser_nameKey_organizationId_idx" ON "ScimUser"("nameKey", "organizationId");

-- CreateIndex
CREATE INDEX "ScimUser_email_organizationId_idx" ON "ScimUser"("email", "organizationId");

-- CreateIndex
CREATE INDEX "ScimUser_externalId_organizationId_idx" ON "ScimUser"("externalId", "organizationId");

-- CreateIndex
CREATE INDEX "ScimUser_isBehind_organizationId_idx" ON "ScimUser"("isBehind", "organizationId");

-- CreateIndex
CREATE INDEX "ScimUser_organizationId_createdAt_id_idx" ON "ScimUser"("organizationId", "createdAt", "id");

-- CreateIndex
CREATE UNIQUE INDEX "ScimUser_userId_organizationId_key" ON "ScimUser"("userId", "organizationId");

-- CreateIndex
CREATE UNIQUE INDEX "ScimGroup_organizationId_nameKey_key" ON "ScimGroup"("organizationId", "nameKey");

-- CreateIndex
CREATE INDEX "ScimGroupMember_entryId_idx" ON "ScimGroupMember"("entryId");

-- CreateIndex
CREATE INDEX "ScimRequest_organizationId_id_idx" ON "ScimRequest"("organizationId", "id");

-- AddForeignKey
ALTER TABLE "ScimDirectory" ADD CONSTRAINT "ScimDirectory_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "Organization"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ScimToken" ADD CONSTRAINT "ScimToken_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "ScimDirectory"("organizationId") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ScimUser" ADD CONSTRAINT "ScimUser_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "ScimDirectory"("organizationId") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ScimUser" ADD CONSTRAINT "ScimUser_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ScimGroup" ADD CONSTRAINT "ScimGroup_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "ScimDirectory"("organizationId") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ScimGroupMember" ADD CONSTRAINT "ScimGroupMember_groupId_fkey" FOREIGN KEY ("groupId") REFERENCES "ScimGroup"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ScimGroupMember" ADD CONSTRAINT "ScimGroupMember_entryId_fkey" FOREIGN KEY ("entryId") REFERENCES "ScimUser"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ScimRequest" ADD CONSTRAINT "ScimRequest_organizationId_fkey" FOREIGN KEY ("organizationId") REFERENCES "ScimDirectory"("organizationId") ON DELETE CASCADE ON UPDATE CASCADE;
