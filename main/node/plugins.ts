import { readdir } from 'node:fs/promises';

/** Imports every module in a folder, by name, so that a feature joins in by adding a file. */
export async function loadPlugins<Module>(folder: URL): Promise<Module[]> {
  const names = (await readdir(folder)).filter((name) => /(?<!\.d)\.[jt]s$/.test(name)).sort();
  return Promise.all(names.map((name) => import(new URL(name, folder).href) as Promise<Module>));
}

/** A module beside `base` (an `import.meta.url`), for starting a worker: `.ts` from source, `.js` once built. */
export function siblingModule(base: string, name: string): URL {
  return new URL(`${name}${base.slice(base.lastIndexOf('.'))}`, base);
}
