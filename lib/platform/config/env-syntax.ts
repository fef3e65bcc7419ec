// Next.js reads `.env` by itself, and silently drops whatever follows a `$` or a `#` in a secret. This parser takes the
// part of that syntax that has one meaning, and names the rest, so that no process sees a value that was cut short.

type Variables = Record<string, string | undefined>;

const quoted = /"(?:\\"|[^"])*"|'(?:\\'|[^'])*'|`(?:\\`|[^`])*`/;
const assignment = new RegExp(
  `[ \\t]*(?:export[ \\t]+)?([\\w.-]+)[ \\t]*=(?:[ \\t]*(${quoted.source})[ \\t]*(?:#.*)?$|(.*))`,
  "my",
);
const dollar = /\\\$|\$\{(\w+)\}|\$/g;

/** Parses the text of a `.env` file. `${NAME}` is looked up in `known`, and then among the lines above it. */
export function parseEnv(text: string, known: Variables = {}) {
  const source = text.replace(/\r\n?/g, "\n");
  const values: Record<string, string> = {};
  const problems: string[] = [];

  for (let start = 0, line = 1; start < source.length; ) {
    assignment.lastIndex = start;
    const match = assignment.exec(source);
    const entry = match?.[0] ?? source.slice(start).split("\n", 1)[0] ?? "";
    if (match) {
      const [, name = "", inQuotes, bare = ""] = match;
      const written = inQuotes ? readQuoted(inQuotes) : readBare(bare);
      const read = "fault" in written ? written : expand(written.value, { ...values, ...known });
      if ("fault" in read) problems.push(`line ${line}: ${name} ${read.fault}`);
      else values[name] = read.value;
    } else if (!/^\s*(#|$)/.test(entry)) {
      problems.push(`line ${line}: this is not a setting. Write NAME=value, or start a comment with #.`);
    }
    start += entry.length + 1;
    line += entry.split("\n").length;
  }
  return { values, problems };
}

type Read = { value: string } | { fault: string };

function readQuoted(text: string): Read {
  const value = text.slice(1, -1);
  return { value: text.startsWith('"') ? value.replaceAll("\\n", "\n").replaceAll("\\r", "\r") : value };
}

function readBare(text: string): Read {
  const value = text.replace(/\s#(\s.*)?$|^\s+#.*/, "").trim();
  if (/^["'`]/.test(value)) return { fault: "has a quote that does not close at its end. Quote the whole value." };
  if (/^[“”„‘’]/.test(value)) return { fault: 'is in curly quotes. Use straight ones (").' };
  if (value.includes("#")) {
    return {
      fault:
        'has a #, which would cut it short. Put the value in quotes, write each $ as \\$, and start a comment with " # ".',
    };
  }
  return { value };
}

function expand(text: string, known: Variables): Read {
  let fault: string | undefined;
  const value = text.replace(dollar, (found, name?: string) => {
    if (found === "\\$") return "$";
    const other = name && known[name];
    // Next.js would expand a $ inside the other value once more.
    if (other && !other.includes("$")) return other;
    fault = `has a $, which Next.js takes for another variable, in quotes too. Write it as \\$, or as \${NAME} for one that is set above.`;
    return found;
  });
  return fault ? { fault } : { value };
}
