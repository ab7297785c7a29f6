export { startTabProcessor, type TabProcessorOptions } from '@xstate-elect/tabs';
export { type WebSocketTransportOptions, webSocketTransport } from '@xstate-elect/transports/browser-websocket';
export { type BroadcastTransportOptions, broadcastTransport } from '@xstate-elect/transports/tabs/broadcast';
