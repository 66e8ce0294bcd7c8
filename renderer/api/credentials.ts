import { SECRET_HEADER, SESSION_HEADER } from '../../shared/api/contract.ts';
import { watched } from './watched.ts';

/** The launch secret is shared by this console's tabs; a sign-in lasts only as long as its tab. */
const SECRET_KEY = 'people-finder.secret';
const SESSION_KEY = 'people-finder.session';

export const sessionToken = watched<string | undefined>(sessionStorage.getItem(SESSION_KEY) ?? undefined);
sessionToken.subscribe(() => {
  const token = sessionToken.get();
  if (token) sessionStorage.setItem(SESSION_KEY, token);
  else sessionStorage.removeItem(SESSION_KEY);
});

export function launchSecret(): string {
  return localStorage.getItem(SECRET_KEY) ?? 'none';
}

export function rememberLaunchSecret(secret: string): void {
  localStorage.setItem(SECRET_KEY, secret);
}

/** For requests made by other libraries, to routes from `host.handleGet`. */
export function authHeaders(token = sessionToken.get()): Record<string, string> {
  return { [SECRET_HEADER]: launchSecret(), ...(token && { [SESSION_HEADER]: token }) };
}
