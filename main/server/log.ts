import { type DestinationStream, type Logger, pino } from 'pino';

/** One JSON object a line, on stderr unless told otherwise. */
export function createLog(level: string, destination: DestinationStream = process.stderr): Logger {
  return pino(
    {
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError, error: describeError },
    },
    destination,
  );
}

/** An error's message may quote a record or a query, so only its kind and place are logged. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { type: typeof error };
  const trace = error.stack?.replace(error.message, '') ?? '';
  return {
    type: error.name,
    code: 'code' in error ? String(error.code) : undefined,
    at: trace.match(/(?<=^ {4}at ).+/gm)?.slice(0, 8),
  };
}
