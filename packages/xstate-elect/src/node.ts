export { fileStorage } from '@xstate-elect/storage';
export { type Port, type PortTransport, portTransport } from '@xstate-elect/transports/port';
export { type WebSocketTransportOptions, webSocketTransport } from '@xstate-elect/transports/websocket';
