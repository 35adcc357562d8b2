import { randomBytes } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';

const SESSION_MS = 12 * 3_600_000;
const SESSION_COOKIE = 'lotstream-console';

export function cookieOf({ cookie = '' }: IncomingHttpHeaders, name: string): string | undefined {
  return cookie
    .split(/; */)
    .find((pair) => pair.startsWith(`${name}=`))
    ?.slice(name.length + 1);
}

/** A `Set-Cookie` value. Without `maxAge`, in seconds, the cookie lasts until the browser is closed. */
export function setCookie(
  name: string,
  value: string,
  options: { isSecure: boolean; maxAge?: number },
): string {
  const age = options.maxAge === undefined ? '' : `; Max-Age=${options.maxAge}`;
  return `${name}=${value}; Path=/; HttpOnly; SameSite=Lax${age}${options.isSecure ? '; Secure' : ''}`;
}

/** Kept in memory, so a cookie holds only a random id, and signing out or a restart really ends a session. */
export class Sessions<User> {
  private readonly open = new Map<string, { user: User; expiry: number }>();

  constructor(private readonly now: () => Date) {}

  /** Returns the cookie to set. */
  begin(user: User, isSecure: boolean): string {
    const now = this.now().getTime();
    for (const [id, { expiry }] of this.open) if (expiry <= now) this.open.delete(id);
    const id = randomBytes(32).toString('base64url');
    this.open.set(id, { user, expiry: now + SESSION_MS });
    return setCookie(SESSION_COOKIE, id, { isSecure });
  }

  userOf(headers: IncomingHttpHeaders): User | undefined {
    const session = this.open.get(cookieOf(headers, SESSION_COOKIE) ?? '');
    return session && session.expiry > this.now().getTime() ? session.user : undefined;
  }

  end(headers: IncomingHttpHeaders): void {
    this.open.delete(cookieOf(headers, SESSION_COOKIE) ?? '');
  }
}
