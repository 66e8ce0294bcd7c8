import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { type Access, type Endpoint, INPUT_HEADER } from '../../shared/api/contract.ts';
import { Failure } from '../../shared/failure.ts';
import { admit, headerOf } from './guard.ts';
import type { Caller, ConsoleHost, OutgoingFile, Sessions } from './host.ts';
import { Tickets } from './tickets.ts';
import type { WorkInFlight } from './work-in-flight.ts';

const DOWNLOAD_TICKET_MS = 60_000;
const callBody = z.object({ input: z.unknown().optional() });

type Handlers = Pick<ConsoleHost, 'handle' | 'handleUpload' | 'handleDownload' | 'handleGet'>;

function parseInput<Input extends z.ZodType>(endpoint: { name: string; input: Input }, body: unknown): z.output<Input> {
  const parsed = endpoint.input.safeParse(callBody.safeParse(body).data?.input);
  if (parsed.success) return parsed.data;
  const causes = parsed.error.issues
    .slice(0, 5)
    .map(({ path, message }) => `${path.join('.') || endpoint.name}: ${message}`);
  throw new Failure('invalid-input', causes.join('; '));
}

function uploadEnvelope(request: FastifyRequest): unknown {
  try {
    return JSON.parse(decodeURIComponent(headerOf(request, INPUT_HEADER) ?? '{}'));
  } catch (cause) {
    throw new Failure('invalid-input', `The ${INPUT_HEADER} header is not URI-encoded JSON.`, { cause });
  }
}

function sendFile(reply: FastifyReply, { fileName, contentType, body }: OutgoingFile): FastifyReply {
  const encodedName = encodeURIComponent(fileName.toWellFormed()).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  const isWhole = typeof body === 'string' || body instanceof Uint8Array;
  return reply
    .type(contentType)
    .header('content-disposition', `attachment; filename*=UTF-8''${encodedName}`)
    .send(isWhole ? Buffer.from(body) : Readable.from(body, { objectMode: false }));
}

/** Turns contracts into routes. Every one of them checks the role first, then the input. */
export function endpointHandlers(app: FastifyInstance, sessions: Sessions, work: WorkInFlight): Handlers {
  // A browser saves a large file without holding it in memory only if it follows a plain link, which carries no headers.
  const downloads = new Tickets<OutgoingFile>(({ body }) => body instanceof Readable && body.destroy());
  app.get<{ Params: { ticket: string } }>(
    '/download/:ticket',
    { config: { needsNoSecret: true } },
    (request, reply) => {
      const file = downloads.redeem(request.params.ticket);
      if (!file) throw new Failure('download-lapsed', 'This download has lapsed. Start it again.');
      return sendFile(reply, file);
    },
  );
  app.addContentTypeParser('application/octet-stream', (_request, _body, done) => done(null));

  function route<Who extends Access, Input extends z.ZodType>(
    endpoint: Endpoint<Endpoint['kind'], Who, Input>,
    answer: (input: z.output<Input>, caller: Caller<Who>, request: FastifyRequest, reply: FastifyReply) => unknown,
  ): void {
    app.post(`/api/${endpoint.name}`, { config: { access: endpoint.access } }, async (request, reply) => {
      const caller = await admit(request, reply, endpoint.access, sessions);
      const input = parseInput(endpoint, endpoint.kind === 'upload' ? uploadEnvelope(request) : request.body);
      return work.track(answer(input, caller, request, reply));
    });
  }

  return {
    handle: (endpoint, handler) => route(endpoint, async (input, caller) => ({ output: await handler(input, caller) })),
    handleUpload: (endpoint, handler) =>
      route(endpoint, async (input, caller, request) => ({ output: await handler(input, request.raw, caller) })),
    handleDownload: (endpoint, handler) =>
      route(endpoint, async (input, caller, request, reply) => {
        const file = await handler(input, caller);
        if (headerOf(request, 'accept') !== 'application/json') return sendFile(reply, file);
        return { output: `/download/${downloads.issue(file, DOWNLOAD_TICKET_MS)}` };
      }),
    handleGet: (path, access, handler) => {
      app.get(`/api/files/${path}`, { config: { access } }, async (request, reply) =>
        handler(request, reply, await admit(request, reply, access, sessions)),
      );
    },
  };
}
