import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

// Stands for a payment provider: it charges once for each idempotency key.
const receipts = new Map<unknown, string>();

createServer(async (request, response) => {
  const key = request.headers['idempotency-key'];
  const cents = await text(request).catch(() => undefined);
  if (cents && !receipts.has(key)) {
    receipts.set(key, `receipt-${receipts.size + 1}`);
    console.log(`charged ${cents} for ${key}`);
  }
  response.end(receipts.get(key));
}).listen(Number(process.argv[2] ?? 8000), '127.0.0.1', () => console.log('listening'));
