import { notifications } from '@mantine/notifications';
import { appApi, type SignedInStaff } from '../../shared/api/app.ts';
import type { Provenance } from '../../shared/case.ts';
import { hasRole, type Role } from '../../shared/roles.ts';
import { callApi } from './client.ts';
import { sessionToken } from './credentials.ts';
import { queryClient } from './query-client.ts';
import { useWatched, type Watched, watched } from './watched.ts';

const lastStaff = watched<SignedInStaff | undefined>(undefined);

const leftBehind: (() => void)[] = [];

/** What a screen remembers between visits. It stays in memory only, and is dropped when someone else signs in. */
export function keptForStaff<Value>(initial: Value): Watched<Value> {
  const kept = watched(initial);
  leftBehind.push(() => kept.set(initial));
  return kept;
}

/** Opens the app with a token from the engine. The same person finds their work as they left it; another starts afresh. */
export async function beginSession(token: string): Promise<void> {
  const staff = await callApi(appApi.whoAmI, undefined, { token });
  const previous = lastStaff.get();
  if (previous?.fingerprint !== staff.fingerprint || previous.role !== staff.role) {
    queryClient.removeQueries({ predicate: (query) => query.meta?.access !== 'anyone' });
    notifications.clean();
    for (const drop of leftBehind) drop();
  }
  lastStaff.set(staff);
  sessionToken.set(token);
}

/** Hides the app behind the gate. Ending the session in the engine is the caller's job. */
export function lockScreen(): void {
  sessionToken.set(undefined);
}

export function useIsSignedIn(): boolean {
  const token = useWatched(sessionToken);
  return useWatched(lastStaff) !== undefined && token !== undefined;
}

/** Whoever is signed in, or was when the screen locked. */
export function useLastStaff(): SignedInStaff | undefined {
  return useWatched(lastStaff);
}

export function useStaff(): SignedInStaff {
  const staff = useLastStaff();
  if (!staff) throw new Error('useStaff is for screens behind the gate');
  return staff;
}

export function useHasRole(least: Role): boolean {
  const staff = useLastStaff();
  return staff !== undefined && hasRole(staff.role, least);
}

/** Whether the user signed a record or note as their own, and so may change it. */
export function useIsAuthor(): (provenance: Provenance) => boolean {
  const { fingerprint } = useStaff();
  return ({ origin, signature }) => origin === 'staff' && signature?.by.fingerprint === fingerprint;
}
