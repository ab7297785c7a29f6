export { fileStorage } from '@xstate-elect/storage';
export { type WebSocketTransportOptions, webSocketTransport } from '@xstate-elect/transports/websocket';
