import { Failure } from './failure.ts';

/** Where a stock Liberouter is. It is only ever suggested: nothing is dialled until the operator asks. */
export const STOCK_ROUTER_HOST = '192.168.2.1';
export const TCPCL_PORT = 7895;

const DEFAULT_PORTS = { tcpcl: TCPCL_PORT, scampi: 7744 } as const;
const LONGEST_URL = 1000;

export interface RouterAddress {
  /** The address with its port spelled out, so that two spellings of one address are equal. */
  url: string;
  protocol: keyof typeof DEFAULT_PORTS;
  host: string;
  port: number;
  /** The only folder from which a router's API may have us read large items. */
  filesDir?: string;
}

/** Reads `tcpcl://host[:port]` or `scampi://host[:port][?files=DIR]`. A bare host means TCPCL. */
export function parseRouterAddress(text: string): RouterAddress {
  const refuse = (cause: string): never => {
    const advice = 'Use tcpcl://HOST[:7895] or scampi://HOST[:7744].';
    throw new Failure('router-address', `"${text.slice(0, 100)}" is not a router address: ${cause}. ${advice}`);
  };
  const typed = text.trim();
  if (typed.length > LONGEST_URL) refuse(`it is longer than ${LONGEST_URL} characters`);
  const full = typed.includes('://') ? typed : `tcpcl://${typed}`;
  const url = URL.canParse(full) ? new URL(full) : refuse('its host or port cannot be read');
  const protocol = url.protocol.slice(0, -1);
  if (protocol !== 'tcpcl' && protocol !== 'scampi') return refuse(`${protocol}:// is not a router's protocol`);
  const hostname = url.hostname.toLowerCase();
  if (!/^(?:[\w.-]+|\[[\da-f:.]+\])$/.test(hostname)) refuse('it names no host');
  if (url.port === '0') refuse('port 0 cannot be dialled');
  const filesDir = /^\?files=./.test(url.search) && protocol === 'scampi' ? url.searchParams.get('files') : null;
  if (url.username || url.password || url.hash || url.pathname.length > 1 || (url.search && !filesDir)) {
    refuse('it has more than a host and a port');
  }
  const port = url.port ? Number(url.port) : DEFAULT_PORTS[protocol];
  const address: RouterAddress = {
    url: `${protocol}://${hostname}:${port}`,
    protocol,
    host: hostname.replace(/[[\]]/g, ''),
    port,
  };
  return filesDir ? { ...address, url: address.url + url.search, filesDir } : address;
}
