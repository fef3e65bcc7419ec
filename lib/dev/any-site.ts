import { query } from "@/lib/platform/db/query";
import { table } from "@/lib/platform/db/table";

/** Keeps a local database from recording its site, so that apps on any port can use it and none finds it a copy. */
export async function openToAnySite(url: string): Promise<void> {
  const [sites, skip] = [table("LanyardSite", url), table("skip_site", url)];
  await query(
    url,
    `CREATE OR REPLACE FUNCTION ${skip}() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
     CREATE OR REPLACE TRIGGER any_site BEFORE INSERT ON ${sites} FOR EACH ROW EXECUTE FUNCTION ${skip}()`,
  );
}
