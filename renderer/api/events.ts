import { useEffect, useEffectEvent } from 'react';
import { appApi, recordsChanged } from '../../shared/api/app.ts';
import { EVENTS_PROTOCOL, type PushedEvent } from '../../shared/api/contract.ts';
import { Failure } from '../../shared/failure.ts';
import { callApi } from './client.ts';
import { launchSecret, sessionToken } from './credentials.ts';
import { queryClient, refreshLiveQueries } from './query-client.ts';
import { watched } from './watched.ts';

const RECONNECT_MS = 1500;

/** `refused`: an engine answers, but it did not open this window. */
export const engineLink = watched<'up' | 'lost' | 'refused'>('up');

const pushed = new EventTarget();

export function listen<Payload>(event: PushedEvent<Payload>, listener: (payload: Payload) => void): () => void {
  const deliver = (message: Event): void => listener((message as CustomEvent<Payload>).detail);
  pushed.addEventListener(event.name, deliver);
  return () => pushed.removeEventListener(event.name, deliver);
}

export function useEvent<Payload>(event: PushedEvent<Payload>, listener: (payload: Payload) => void): void {
  const onEvent = useEffectEvent(listener);
  useEffect(() => listen(event, (payload) => onEvent(payload)), [event]);
}

async function diagnose(): Promise<void> {
  const error = await callApi(appApi.info, undefined).catch((failure: unknown) => failure);
  engineLink.set(error instanceof Failure && error.code === 'wrong-secret' ? 'refused' : 'lost');
}

function openSocket(): void {
  const socket = new WebSocket(`ws://${location.host}/api/events`, [EVENTS_PROTOCOL, launchSecret()]);
  const sendToken = (): void => {
    if (socket.readyState === WebSocket.OPEN) socket.send(sessionToken.get() ?? '');
  };
  const stopFollowing = sessionToken.subscribe(sendToken);
  socket.onopen = () => {
    sendToken();
    if (engineLink.get() !== 'up') void queryClient.invalidateQueries();
    engineLink.set('up');
  };
  socket.onmessage = ({ data }) => {
    const { name, payload } = JSON.parse(data);
    pushed.dispatchEvent(new CustomEvent(name, { detail: payload }));
  };
  socket.onclose = () => {
    stopFollowing();
    void diagnose().then(() => setTimeout(openSocket, RECONNECT_MS));
  };
}

export function followEngine(): void {
  listen(recordsChanged, () => void refreshLiveQueries('event'));
  openSocket();
}
