ALTER TABLE "User" ADD COLUMN "secondFactorRequired" BOOLEAN NOT NULL DEFAULT false,
  ADD COLUMN "mailsCodeBeforeSetUp" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "AuthenticatorApp" ADD COLUMN "passkeyOnly" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "Account" ADD COLUMN "broughtSecondFactor" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "Session" ADD COLUMN "broughtSecondFactor" BOOLEAN NOT NULL DEFAULT false;
