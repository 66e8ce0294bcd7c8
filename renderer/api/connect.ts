import { rememberLaunchSecret, sessionToken } from './credentials.ts';
import { followEngine } from './events.ts';
import { beginSession } from './session.ts';

async function redeem(code: string): Promise<string | undefined> {
  const response = await fetch(`/launch/${encodeURIComponent(code)}`, { method: 'POST' }).catch(() => undefined);
  return response?.ok ? (await response.json()).secret : undefined;
}

/** The desktop shell hands over `#secret=…`; a browser gets `#code=…`, which works once. Neither stays in the address. */
async function takeSecretFromAddress(): Promise<boolean> {
  const [, kind, value] = /^#(secret|code)=([\w-]+)$/.exec(location.hash) ?? [];
  if (!value) return false;
  history.replaceState(null, '', '/#/');
  const secret = kind === 'secret' ? value : await redeem(value);
  if (secret) rememberLaunchSecret(secret);
  return true;
}

export async function connect(): Promise<void> {
  await takeSecretFromAddress();
  // A new link pasted into an open tab changes only the fragment, which loads nothing by itself.
  addEventListener('hashchange', () => void takeSecretFromAddress().then((taken) => taken && location.reload()));
  const token = sessionToken.get();
  if (token) await beginSession(token).catch(() => sessionToken.set(undefined));
  followEngine();
}
