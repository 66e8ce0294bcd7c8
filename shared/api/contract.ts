import type { z } from 'zod';
import type { Role } from '../roles.ts';

/** The least role that may make a call. `anyone` needs no sign-in, though it still needs the launch secret. */
export type Access = Role | 'anyone';
export type Transport = 'call' | 'upload' | 'download';

export interface Endpoint<
  Kind extends Transport = Transport,
  Who extends Access = Access,
  Input extends z.ZodType = z.ZodType,
  Output = unknown,
> {
  /** `feature.call`, given by `defineApi`. */
  name: string;
  kind: Kind;
  access: Who;
  input: Input;
  /** Never set: it only carries the type of the answer. */
  output?: Output;
}

export type InputOf<E extends Endpoint> = z.input<E['input']>;
export type OutputOf<E extends Endpoint> =
  E extends Endpoint<Transport, Access, z.ZodType, infer Output> ? Output : never;

interface AwaitingOutput<Kind extends Transport, Who extends Access, Input extends z.ZodType> {
  returns<Output = void>(): Endpoint<Kind, Who, Input, Output>;
}

/** JSON in, JSON out. */
export function call<Who extends Access, Input extends z.ZodType>(
  access: Who,
  input: Input,
): AwaitingOutput<'call', Who, Input> {
  return { returns: () => ({ name: '', kind: 'call', access, input }) };
}

/** A streamed file and a little JSON in, JSON out. */
export function upload<Who extends Access, Input extends z.ZodType>(
  access: Who,
  input: Input,
): AwaitingOutput<'upload', Who, Input> {
  return { returns: () => ({ name: '', kind: 'upload', access, input }) };
}

/** JSON in, a streamed file out. */
export function download<Who extends Access, Input extends z.ZodType>(
  access: Who,
  input: Input,
): Endpoint<'download', Who, Input, never> {
  return { name: '', kind: 'download', access, input };
}

export function defineApi<Api extends Record<string, Endpoint>>(feature: string, endpoints: Api): Api {
  const named = Object.entries(endpoints).map(([key, endpoint]) => [key, { ...endpoint, name: `${feature}.${key}` }]);
  return Object.fromEntries(named) as Api;
}

export interface PushedEvent<Payload = unknown> {
  name: string;
  access: Access;
  /** Never set: it only carries the type of what is pushed. */
  payload?: Payload;
}

export function defineEvent<Payload = void>(name: string, access: Access): PushedEvent<Payload> {
  return { name, access };
}

/** How the renderer proves itself to the engine. */
export const SECRET_HEADER = 'x-console-secret';
export const SESSION_HEADER = 'x-console-session';
/** An upload's JSON input, URI-encoded, since the body is the file. */
export const INPUT_HEADER = 'x-console-input';
/** Browsers set no headers on a WebSocket, so the secret follows this among its subprotocols. */
export const EVENTS_PROTOCOL = 'people-finder.v1';

export interface FailureReport {
  code: string;
  message: string;
}
