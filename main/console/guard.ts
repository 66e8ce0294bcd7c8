import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type Access, EVENTS_PROTOCOL, SECRET_HEADER, SESSION_HEADER } from '../../shared/api/contract.ts';
import { Failure } from '../../shared/failure.ts';
import { hasRole } from '../../shared/roles.ts';
import type { StaffSigner } from '../trust/keys.ts';
import type { Caller, Sessions } from './host.ts';

export const LOOPBACK = '127.0.0.1';

export function randomToken(): string {
  return randomBytes(32).toString('base64url');
}

export function headerOf(request: FastifyRequest, name: string): string | undefined {
  const value = request.headers[name];
  return typeof value === 'string' ? value : undefined;
}

/** A page on another site can reach loopback too, directly or by pointing its own name at it. */
export function checkHostAndOrigin(request: FastifyRequest): void {
  const port = request.socket.localPort;
  const { host, origin } = request.headers;
  if (host !== `${LOOPBACK}:${port}` && host !== `localhost:${port}`) {
    throw new Failure('foreign-host', `The console answers only at ${LOOPBACK}:${port}.`);
  }
  if (origin !== undefined && origin !== `http://${host}`) {
    throw new Failure('foreign-origin', 'The console answers only its own pages.');
  }
}

function offeredSecret(request: FastifyRequest): string {
  const [protocol, secret] = (headerOf(request, 'sec-websocket-protocol') ?? '').split(',').map((part) => part.trim());
  return headerOf(request, SECRET_HEADER) ?? (protocol === EVENTS_PROTOCOL ? secret : undefined) ?? '';
}

export function checkSecret(request: FastifyRequest, secret: string): void {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  if (!timingSafeEqual(digest(offeredSecret(request)), digest(secret))) {
    throw new Failure('wrong-secret', 'This window was not opened by the console that is running now.');
  }
}

export function mayAccess(signer: StaffSigner | undefined, access: Access): boolean {
  return access === 'anyone' || (signer !== undefined && hasRole(signer.role, access));
}

/** The one place where a request is held to the role that its endpoint asks for. */
export async function admit<Who extends Access>(
  request: FastifyRequest,
  reply: FastifyReply,
  access: Who,
  sessions: Sessions,
): Promise<Caller<Who>> {
  const sessionToken = headerOf(request, SESSION_HEADER);
  const signer = sessionToken === undefined ? undefined : await sessions.resolve(sessionToken);
  if (!mayAccess(signer, access)) {
    throw signer
      ? new Failure('role-too-low', `Only a ${access} may do this.`)
      : new Failure('not-signed-in', 'Sign in first.');
  }
  const waiting = new AbortController();
  reply.raw.once('close', () => {
    if (!reply.raw.writableFinished) waiting.abort();
  });
  return { signer, sessionToken, signal: waiting.signal } as Caller<Who>;
}
