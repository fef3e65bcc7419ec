ALTER TABLE "User" ADD COLUMN "timeZone" TEXT;

-- An apostrophe does not part a word, so "obrien" finds O'Brien. Chinese and Japanese names have no spaces, so each
-- character counts as a word. The next migration builds the index again.
CREATE OR REPLACE FUNCTION search_text(text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT regexp_replace(
    ' ' || translate(CASE WHEN octet_length($1) = length($1) THEN lower($1) ELSE
      regexp_replace(
        replace(replace(replace(replace(
          translate(
            lower(regexp_replace(normalize($1, NFKD), '[\u0300-\u036f]', '', 'g')),
            'øØłŁđĐðÐħĦıςÆŒÞẞ', 'oollddddhhiσæœþß'
          ),
        'ß', 'ss'), 'æ', 'ae'), 'œ', 'oe'), 'þ', 'th'),
      '[\u3040-\u30ff\u3400-\u9fff\U00020000-\U0003ffff]', ' \& ', 'g')
    END, '''`‘’ʼʻ', ''),
    '[[:space:][:punct:]]+', '  ', 'g'
  )
$$;
