import pg from "pg";
import { query } from "@/lib/platform/db/query";
import { table } from "@/lib/platform/db/table";

/**
 * Makes one made-up person an administrator when their account is first recorded. This is a trigger in the embedded
 * database, so that the app has no such rule that could reach production.
 */
export async function makeAdminOnArrival(databaseUrl: string, provider: string, subject: string) {
  await query(
    databaseUrl,
    `CREATE OR REPLACE FUNCTION dev_first_admin() RETURNS trigger LANGUAGE plpgsql AS $$
     BEGIN
       UPDATE ${table("User", databaseUrl)} SET roles = array_append(array_remove(roles, 'Admin'), 'Admin')
       WHERE id = NEW."userId" AND NEW.provider = TG_ARGV[0] AND NEW."providerAccountId" = TG_ARGV[1];
       RETURN NULL;
     END $$;
     CREATE OR REPLACE TRIGGER dev_first_admin AFTER INSERT ON ${table("Account", databaseUrl)} FOR EACH ROW
     EXECUTE FUNCTION dev_first_admin(${pg.escapeLiteral(provider)}, ${pg.escapeLiteral(subject)})`,
  );
}
