export { type NatsTransportOptions, natsTransport } from '@xstate-elect/transports/nats';
