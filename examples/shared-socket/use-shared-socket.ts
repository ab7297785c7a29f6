import { useEffect, useState } from 'react';
import { startTabProcessor } from 'xstate-elect/browser';
import { useLeadership } from 'xstate-elect/react';

const processor = startTabProcessor();

/** A channel delivers to every other channel object of its name, those of the same tab included. */
function post(name: string, text: string): void {
  const channel = new BroadcastChannel(name);
  channel.postMessage(text);
  channel.close();
}

/** Holds the socket, and dials again when it drops, until the returned function is called. */
function relay(url: string): () => void {
  const outgoing = new BroadcastChannel(`to ${url}`);
  let socket: WebSocket;
  let redial: ReturnType<typeof setTimeout> | undefined;
  function dial(): void {
    socket = new WebSocket(url);
    socket.onmessage = ({ data }) => post(`from ${url}`, data);
    socket.onclose = () => {
      redial = setTimeout(dial, 1000);
    };
  }
  dial();
  outgoing.onmessage = ({ data }) => socket.readyState === WebSocket.OPEN && socket.send(data);
  return () => {
    clearTimeout(redial);
    outgoing.close();
    socket.onclose = null;
    socket.close();
  };
}

export function useSharedSocket(url: string) {
  const { isLeader } = useLeadership(processor, { key: url });
  const [messages, setMessages] = useState<string[]>([]);

  useEffect(() => (isLeader ? relay(url) : undefined), [isLeader, url]);

  useEffect(() => {
    const incoming = new BroadcastChannel(`from ${url}`);
    incoming.onmessage = ({ data }) => setMessages((earlier) => [...earlier, data]);
    return () => incoming.close();
  }, [url]);

  return { isLeader, messages, send: (text: string) => post(`to ${url}`, text) };
}
