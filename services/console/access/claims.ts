import { type Person, ROLES, type Role } from './roles.js';

export interface RoleMapping {
  /** The claim that lists a person's roles or groups: its name, or a path such as `realm_access.roles`. */
  readonly rolesClaim?: string | undefined;
  /** The values of that claim that give each role. Without this, they are the roles' own names. */
  readonly roles?: Readonly<Partial<Record<Role, readonly string[] | undefined>>> | undefined;
}

type Claims = Readonly<Record<string, unknown>>;

const fieldOf = (value: unknown, name: string): unknown =>
  typeof value === 'object' && value !== null && Object.hasOwn(value, name)
    ? (value as Claims)[name]
    : undefined;

/** A claim's own name may have dots in it, as Auth0's URLs do, so that is tried first. */
export function groupsIn(claims: Claims, { rolesClaim = 'roles' }: RoleMapping): unknown[] | undefined {
  const found = fieldOf(claims, rolesClaim) ?? rolesClaim.split('.').reduce<unknown>(fieldOf, claims);
  return found === undefined ? undefined : [found].flat();
}

export function personOf(claims: Claims & { iss: string; sub: string }, mapping: RoleMapping): Person {
  const text = (name: string) => {
    const value = claims[name];
    return typeof value === 'string' ? value.replace(/\p{C}/gu, '').trim().slice(0, 95) : '';
  };
  // A display name is neither unique nor out of its owner's reach, so the login stands beside it.
  const login = text('email') || text('preferred_username') || text('sub');
  const groups = groupsIn(claims, mapping) ?? [];
  const groupsGiving = (role: Role) => (mapping.roles ? (mapping.roles[role] ?? []) : [role]);
  return {
    name: text('name') ? `${text('name')} (${login})` : login,
    userId: `${claims.iss}#${claims.sub}`,
    roles: ROLES.filter((role) => groupsGiving(role).some((group) => groups.includes(group))),
  };
}
