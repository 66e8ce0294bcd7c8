import type { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import type { Access, Endpoint, PushedEvent } from '../../shared/api/contract.ts';
import type { Job, Progress } from '../../shared/api/jobs.ts';
import type { Node } from '../node/node.ts';
import type { Signer, StaffSigner } from '../trust/keys.ts';

export interface ConsoleFlags {
  /** `--router URL`, in the order given. */
  routers: string[];
  /** `--listen PORT` */
  listen?: number;
  /** `--public-port N` */
  publicPort?: number;
  demo: boolean;
  /** The address of the demo's public site. */
  demoSite?: string;
}

export interface Sessions {
  /** The member of staff behind a token; nothing once it is locked, ended, revoked or unknown. Background refreshes ask too. */
  resolve(token: string): StaffSigner | undefined | Promise<StaffSigner | undefined>;
}

/** What features offer each other. A feature adds its own by declaration merging. */
export interface ConsoleServices {
  sessions: Sessions;
}

export interface Caller<Who extends Access = Access> {
  signer: Who extends 'anyone' ? StaffSigner | undefined : StaffSigner;
  sessionToken: string | undefined;
  /** Aborted when the renderer stops waiting for the answer. */
  signal: AbortSignal;
}

export interface OutgoingFile {
  fileName: string;
  contentType: string;
  body: string | Uint8Array | AsyncIterable<string | Uint8Array>;
}

export interface JobControl {
  /** Aborted on Cancel and at shutdown. Work that then throws counts as cancelled; work that returns, as done. */
  signal: AbortSignal;
  report(progress: Progress): void;
}

type Answer<T> = T | Promise<T>;

/** What a file in `features/` is given, through its exported `register(host)`. */
export interface ConsoleHost {
  node: Node;
  flags: ConsoleFlags;

  handle<Who extends Access, Input extends z.ZodType, Output>(
    endpoint: Endpoint<'call', Who, Input, Output>,
    handler: (input: z.output<Input>, caller: Caller<Who>) => Answer<NoInfer<Output>>,
  ): void;
  /** The handler must have read `body` by the time it answers, and bounds its size. */
  handleUpload<Who extends Access, Input extends z.ZodType, Output>(
    endpoint: Endpoint<'upload', Who, Input, Output>,
    handler: (input: z.output<Input>, body: Readable, caller: Caller<Who>) => Answer<NoInfer<Output>>,
  ): void;
  handleDownload<Who extends Access, Input extends z.ZodType>(
    endpoint: Endpoint<'download', Who, Input, never>,
    handler: (input: z.output<Input>, caller: Caller<Who>) => Answer<OutgoingFile>,
  ): void;
  /** A guarded plain GET at `/api/files/PATH`, for what needs HTTP itself, such as byte ranges. */
  handleGet<Who extends Access>(
    path: string,
    access: Who,
    handler: (request: FastifyRequest, reply: FastifyReply, caller: Caller<Who>) => unknown,
  ): void;

  /** Only its owner can follow or cancel a job. */
  startJob<Result>(owner: Signer, work: (control: JobControl) => Promise<Result>): Job<Result>;
  emit<Payload>(event: PushedEvent<Payload>, payload: NoInfer<Payload>): void;
  /** Runs after writes to the store by any process, debounced. */
  onRecordsChanged(listener: () => unknown): void;

  provide<Name extends keyof ConsoleServices>(name: Name, service: ConsoleServices[Name]): void;
  /** Ask when you need it, not while registering: features register in no particular order. */
  service<Name extends keyof ConsoleServices>(name: Name): ConsoleServices[Name];
  findService<Name extends keyof ConsoleServices>(name: Name): ConsoleServices[Name] | undefined;

  /** Runs once every feature has registered. The console waits for it, so long work belongs in `keepRunning`. */
  onStart(start: () => unknown): void;
  /** Runs work from the start until shutdown, which aborts the signal and waits for it. */
  keepRunning(work: (signal: AbortSignal) => Promise<unknown>): void;
  /** Awaited at shutdown, after calls and jobs in flight have ended. */
  onStop(stop: () => unknown): void;
  /** Returns at once. After the answer is sent, closes the data folder, runs `whileClosed`, and serves again at the same address. */
  restart(whileClosed: () => Promise<void>): void;
  /** Tells the operator of a fault in background work. */
  reportError(error: unknown): void;
}
