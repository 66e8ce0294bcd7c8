import { PFIF_VERSIONS, type PfifVersion } from './model.ts';

export function namespaceOf(version: PfifVersion): string {
  return `http://zesty.ca/pfif/${version}`;
}

const VERSIONS = new Map(PFIF_VERSIONS.map((version) => [namespaceOf(version), version]));

export function versionOf(namespace: string | undefined): PfifVersion | undefined {
  return VERSIONS.get(namespace ?? '');
}

export interface ResolvedName {
  local: string;
  namespace: string | undefined;
  /** Set where the namespace is PFIF's. */
  version: PfifVersion | undefined;
}

const MAX_REMEMBERED_NAMES = 200;

/** The namespace prefixes in force at one element. */
export class Scope {
  readonly #parent: Scope | undefined;
  readonly #declared: ReadonlyMap<string, string>;
  readonly #resolved = new Map<string, ResolvedName>();

  constructor(parent?: Scope, declared: ReadonlyMap<string, string> = new Map()) {
    this.#parent = parent;
    this.#declared = declared;
  }

  /** The scope inside an element that has these attributes. */
  within(attributes: Iterable<readonly [string, string]>): Scope {
    const declared = new Map<string, string>();
    for (const [name, value] of attributes) {
      if (name === 'xmlns' || name.startsWith('xmlns:')) declared.set(name.slice('xmlns:'.length), value.trim());
    }
    return declared.size > 0 ? new Scope(this, declared) : this;
  }

  resolve(name: string): ResolvedName {
    const known = this.#resolved.get(name);
    if (known) return known;
    const colon = name.indexOf(':');
    const namespace = this.#namespaceFor(name.slice(0, Math.max(0, colon)));
    const resolved = { local: name.slice(colon + 1), namespace, version: versionOf(namespace) };
    if (this.#resolved.size < MAX_REMEMBERED_NAMES) this.#resolved.set(name, resolved);
    return resolved;
  }

  #namespaceFor(prefix: string): string | undefined {
    return this.#declared.get(prefix) ?? (this.#parent ? this.#parent.#namespaceFor(prefix) : undefined);
  }
}
