import { useSyncExternalStore } from 'react';

// wouter's own hash hook moves the query out of the fragment, from where it would follow the user to every screen.

function subscribe(onChange: () => void): () => void {
  addEventListener('hashchange', onChange);
  return () => removeEventListener('hashchange', onChange);
}

function splitFragment(): { path: string; search: string } {
  const [, path = '', search = ''] = /^#?\/?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  return { path: `/${path}`, search };
}

export function navigate(to: string, { replace = false } = {}): void {
  history[replace ? 'replaceState' : 'pushState'](null, '', `#${to}`);
  dispatchEvent(new HashChangeEvent('hashchange'));
}

export function useFragmentPath(): [string, typeof navigate] {
  return [useSyncExternalStore(subscribe, () => splitFragment().path), navigate];
}

export function useFragmentSearch(): string {
  return useSyncExternalStore(subscribe, () => splitFragment().search);
}

export function useQueryParameter(name: string): string | undefined {
  return new URLSearchParams(useFragmentSearch()).get(name) ?? undefined;
}

export function personPath(id: string): string {
  return `/person?${new URLSearchParams({ id })}`;
}
