import open from 'open';

export function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY, WSL_DISTRO_NAME } = process.env;
  return process.platform !== 'linux' || Boolean(DISPLAY || WAYLAND_DISPLAY || WSL_DISTRO_NAME);
}

/** Does its best and never fails: the address has been printed too. */
export async function openBrowser(link: string): Promise<void> {
  const opener = await open(link).catch(() => undefined);
  opener?.on('error', () => undefined);
}
