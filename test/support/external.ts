import { existsSync } from 'node:fs';

type Variable =
  'PEOPLE_FINDER_REFERENCE' | 'PEOPLE_FINDER_ROUTER_JAR' | 'PEOPLE_FINDER_PHONE_APP' | 'PEOPLE_FINDER_ELECTRON';

/** The path that a variable names, for `describe.runIf`. Where there is none, says what is skipped and returns ''. */
export function externalPath(variable: Variable, checks: string) {
  const path = process.env[variable];
  if (path && existsSync(path)) return path;
  process.stderr.write(`Skipped ${checks}: ${path ? `${path} does not exist` : `${variable} is not set`}.\n`);
  return '';
}
