CREATE TABLE "SamlConnection" (
    "connectionId" TEXT NOT NULL,
    "entityId" TEXT NOT NULL,
    "signInUrl" TEXT NOT NULL,
    "certificates" TEXT[],
    "metadataUrl" TEXT,
    "emailAttribute" TEXT NOT NULL DEFAULT '',
    "nameAttribute" TEXT NOT NULL DEFAULT '',
    "groupsAttribute" TEXT NOT NULL DEFAULT '',

    CONSTRAINT "SamlConnection_pkey" PRIMARY KEY ("connectionId")
);

ALTER TABLE "SamlConnection" ADD CONSTRAINT "SamlConnection_connectionId_fkey" FOREIGN KEY ("connectionId") REFERENCES "Connection"("id") ON DELETE CASCADE ON UPDATE CASCADE;
