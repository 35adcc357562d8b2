export const ROLES = ['viewer', 'preparer', 'approver'] as const;
export type Role = (typeof ROLES)[number];

/** Every route needs one of these. An approver is not thereby a preparer, but a person may hold both roles. */
export const PERMISSIONS = {
  read: ['viewer', 'preparer', 'approver'],
  readRecords: ['preparer', 'approver'],
  /** To ask for what four eyes then need a second person for. */
  request: ['preparer', 'approver'],
  prepare: ['preparer'],
  approve: ['approver'],
} as const satisfies Record<string, readonly Role[]>;

export type Permission = keyof typeof PERMISSIONS;

/** Someone whom the identity provider vouches for. */
export interface Person {
  readonly name: string;
  /** The issuer and its id of the person. Unlike a name, it is unique and does not change. */
  readonly userId: string;
  readonly roles: readonly Role[];
}

/** `null` is someone let in under the token, which has no roles: each write then asks for the token itself. */
export type User = Person | null;

export const may = (user: User, permission: Permission): boolean =>
  user === null || PERMISSIONS[permission].some((role) => user.roles.includes(role));

export const rolesFor = (permission: Permission): string =>
  `the role ${PERMISSIONS[permission].join(' or ')}`;
