// The `lanyard upgrade` of 0.2.0 loads this path from the newer Lanyard. Without it, that says "is not Lanyard".
throw new Error(
  'This Lanyard is a package, and cannot be merged. Nothing was changed. Run its own command:\n\n  npx --package "<the tarball, or git+ and the URL>" lanyard upgrade',
);
