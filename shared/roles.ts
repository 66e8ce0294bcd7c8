export const ROLES = ['volunteer', 'caseworker', 'coordinator'] as const;
export type Role = (typeof ROLES)[number];

/** A centre's or the root's own key acts with a coordinator's rights. */
export type KeyRole = Role | 'centre' | 'root';

const RANK: Record<KeyRole, number> = { volunteer: 0, caseworker: 1, coordinator: 2, centre: 3, root: 3 };

export function hasRole(held: KeyRole, needed: KeyRole): boolean {
  return RANK[held] >= RANK[needed];
}

/** `volunteer` is the staff view without restricted records. */
export type Audience = 'staff' | 'volunteer' | 'partner' | 'public';

export function audienceOf(role: KeyRole): Extract<Audience, 'staff' | 'volunteer'> {
  return hasRole(role, 'caseworker') ? 'staff' : 'volunteer';
}

export function isStaffRole(role: KeyRole): role is Role {
  return role !== 'centre' && role !== 'root';
}
