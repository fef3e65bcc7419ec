-- CONCURRENTLY lets people sign in and sign up meanwhile.
DROP INDEX IF EXISTS "User_name_parts_idx";
CREATE INDEX CONCURRENTLY "User_name_parts_idx" ON "User" USING GIN ((search_trigrams(search_text("name")) COLLATE "C"));
