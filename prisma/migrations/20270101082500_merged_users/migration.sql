CREATE TABLE "MergedUserId" (
    "id" TEXT NOT NULL,
    "userId" TEXT NOT NULL,

    CONSTRAINT "MergedUserId_pkey" PRIMARY KEY ("id")
);
CREATE INDEX "MergedUserId_userId_idx" ON "MergedUserId"("userId");
ALTER TABLE "MergedUserId" ADD CONSTRAINT "MergedUserId_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;
